import base64
import io
import json
import zipfile

import httpx
import openpyxl
import pytest
from click.testing import CliRunner
from pypdf import PdfReader

from seiscode.cli.app import app
from seiscode.codes.registry import CODE_NAMES
from seiscode.jobs.calc.table import CALCULATORS
from seiscode.jobs.table import COMMANDS
from seiscode.resources import bundled
from seiscode.service.examples import example_files
from seiscode.service.routes import JOBS
from tests.buildings import drawn_building, storey_building
from tests.service.serving import PATIENCE_S, TOKEN

BUILDING = storey_building([2000, 2000, 1500], [4e5, 4e5, 3e5])
AS_JSON = {"content-type": "application/json"}
SITE = {"zone": "IV", "soil": "medium", "system": "rc_smrf", "importance": "1"}
SITE |= {"period_formula": "rc_frame"}
FRAME = {"bays_m": [10, 6], "storey_heights_m": [4, 4], "floor_loads_kN": [12, 6]}


def upload(name):
    return name, example_files()[name].read_bytes()


def printed_check(path):
    return CliRunner().invoke(app, ["check", str(path), "--json"]).stdout


def fields(reply, status=422):
    assert reply.status_code == status, reply.text
    assert all(error["cause"] for error in reply.json()["errors"])
    return [error["field"] for error in reply.json()["errors"]]


def test_every_command_has_a_route():
    assert set(COMMANDS) - {"demo", "calc"} <= set(JOBS)
    assert {f"calc-{name}" for name in CALCULATORS} <= set(JOBS)


def test_check_gives_what_the_command_gives_byte_for_byte(api, tmp_path):
    path = tmp_path / "building.json"
    path.write_text(json.dumps(BUILDING))
    reply = api("check", content=path.read_bytes(), headers=AS_JSON)
    assert reply.text == printed_check(path)


def test_an_upload_gives_what_the_command_gives(api):
    reply = api("check", files={"building": upload("stilt_block.xlsx")})
    assert reply.text == printed_check(bundled("examples") / "stilt_block.xlsx")


@pytest.mark.parametrize("job", [j for j in JOBS.values() if j.route.example], ids=lambda j: j.name)
def test_documented_examples_work_and_fit_their_types(api, job):
    reply = api(job.name, json=job.route.example)
    assert reply.status_code == 200, reply.text
    if job.route.reply and job.route.formats[0] == "json":
        job.route.reply.model_validate(reply.json())


def test_every_job_and_code_has_its_form(server):
    forms = [job.name for job in JOBS.values() if job.form and job.form.group]
    for address in (*forms, *(f"building?code={code}" for code in CODE_NAMES)):
        assert "<form" in server.client.get(address).text, address


def test_the_zip_holds_each_report_and_text_stays_text(api):
    name = '<b>"Tower"</b>\r\nX-Evil: 1'
    reply = api("calc-sunshade", "zip", json=JOBS["calc-sunshade"].route.example | {"name": name})
    assert reply.headers["content-disposition"] == 'attachment; filename="calc-sunshade.zip"'
    files = zipfile.ZipFile(io.BytesIO(reply.content))
    assert files.namelist() == ["report.html", "report.pdf", "results.json", "results.xlsx"]
    assert "<b>" in PdfReader(files.open("report.pdf")).pages[0].extract_text()
    assert '<b>"Tower' not in files.read("report.html").decode()
    assert openpyxl.load_workbook(files.open("results.xlsx")).sheetnames


def test_a_record_may_come_as_a_file_or_inside_json(api):
    name, data = upload("elcentro_1940_ns.csv")
    asked = {"periods_s": "0.5,1,2", "damping": "0.02"}
    as_form = api("spectrum", data=asked, files={"record": (name, data)}).json()
    record = {"name": name, "base64": base64.b64encode(data).decode()}
    assert api("spectrum", json=asked | {"record": record}).json() == as_form
    # Chopra, Dynamics of Structures, figure 6.4.1: 2.67, 5.97 and 7.47 inches.
    inches = [sd_m / 0.0254 for sd_m in as_form["spectra"][0]["sd_m"]]
    assert inches == pytest.approx([2.67, 5.97, 7.47], rel=0.01)


def test_an_export_is_audited_and_imported(api):
    files = {"export": upload("etabs_export.xlsx")}
    audit = api("audit", data=SITE, files=files).json()
    JOBS["audit"].route.reply.model_validate(audit)
    building = api("import", data=SITE, files=files).json()["building"]
    weight_kN = api("check", json=building).json()["seismic_weight_kN"]
    assert weight_kN == pytest.approx(audit["seismic_weight_kN"])
    assert fields(api("audit", data=SITE | {"soil": "mud"}, files=files)) == ["soil"]


def test_a_table_of_options_is_read_row_by_row(api):
    files = {"record": upload("elcentro_1940_ns.csv")}
    rows = [{"period_s": 0, "sa_g": 0.3}, {"period_s": 4, "sa_g": 0.3}]
    asked = {"period_s": "0.5", "spectrum": json.dumps(rows)}
    assert api("select", data=asked, files=files).status_code == 200
    asked["spectrum"] = json.dumps([rows[0], {"period_s": 4, "sa_g": "high"}])
    assert fields(api("select", data=asked, files=files)) == ["spectrum.1.sa_g"]


def test_a_sweep_follows_the_zone_factors_and_is_bounded(api):
    items = api("batch", json={"building": BUILDING, "zones": ["III", "V"]}).json()["items"]
    low, high = (item["directions"]["x"]["static"]["base_shear_kN"] for item in items)
    assert high / low == pytest.approx(0.36 / 0.16)
    everything = dict.fromkeys(("zones", "soils", "systems"), "all")
    assert fields(api("batch", json={"building": BUILDING, **everything})) == ["systems"]


def changed(**values):
    return BUILDING | {"storeys": [BUILDING["storeys"][0], BUILDING["storeys"][1] | values]}


@pytest.mark.parametrize(
    ("building", "field"),
    [
        (changed(weight_kN="12O0"), "storeys.1.weight_kN"),
        (changed(weight_kN=float("nan")), "storeys.1.weight_kN"),
        (changed(height_m=-3), "storeys.1.height_m"),
        (changed(height_m=10**400), "storeys.1.height_m"),
        (changed(weight_kN=1e-300), "storeys.1.weight_kN"),
        (changed(wieght_kN=1), "storeys.1.wieght_kN"),
        (changed(repeat=200), "storeys.1.repeat"),
        (BUILDING | {"name": "\ud800"}, "name"),
        (BUILDING | {"code": "IS1893:2025"}, "code"),
        (BUILDING | {"site": {"zone": "IV"}}, "site.soil"),
        (BUILDING | {"site": {"town": "Atlantis", "soil": "rock"}}, "site.town"),
        (
            drawn_building(columns=[{"material": "Tin", "size_x_mm": 400, "size_y_mm": 400}]),
            "columns.0.material",
        ),
    ],
)
def test_bad_input_names_its_field(api, building, field):
    assert field in fields(api("check", content=json.dumps(building), headers=AS_JSON))


def test_rows_are_counted_as_they_were_sent_though_they_run_downward(api):
    rows = [{"name": name, "height_m": 3, "weight_kN": 900} for name in ("Roof", "2", "1")]
    rows[0]["weight_kN"] = -1
    assert fields(api("check", json=BUILDING | {"storeys": rows})) == ["storeys.0.weight_kN"]


@pytest.mark.parametrize("weight", ["heavy", -1])
def test_an_uploaded_file_of_keys_names_its_field_too(api, weight):
    rows = [{"name": name, "height_m": 3, "weight_kN": 900} for name in ("Roof", "2", "1")]
    rows[0]["weight_kN"] = weight
    files = {"building": ("mine.json", json.dumps(BUILDING | {"storeys": rows}))}
    assert fields(api("check", files=files)) == ["storeys.0.weight_kN"]


def test_a_calculators_route_answers_and_names_a_faulty_field(api):
    assert api("calc-frame", json=FRAME).json()["portal"]["column_shear_kN"][0] == [5.625, 9, 3.375]
    assert api("calc-frame", "xlsx", json=FRAME).content.startswith(b"PK")
    assert fields(api("calc-frame", json=FRAME | {"floor_loads_kN": [12]})) == ["floor_loads_kN"]


def test_a_page_is_sent_to_another_page_and_not_to_a_command(server):
    reply = server.client.post("web/open", files={"building": upload("etabs_export.xlsx")})
    assert "Use “ETABS audit” or “ETABS import”" in reply.json()["errors"][0]["cause"]


def test_causes_name_options_and_not_flags(api):
    (error,) = api("record", json={"record": {"text": "0\n1\n2\n1\n"}, "units": "g"}).json()[
        "errors"
    ]
    assert error["field"] == "dt_s"
    assert "--" not in error["cause"]


@pytest.mark.parametrize("job", ["check", "newmark-hall"])
@pytest.mark.parametrize(
    "body",
    [
        *(b"", b"{", b"[]", b"null", b"\xff\xfe\x00", b'{"pga_g": NaN}', b'{"pga_g": 1e999}'),
        *(b'{"pga_g": "\\ud800"}', b'{"\\udc00": 1}', b'{"pga_g": true}', b"[" * 100_000),
        b'{"pga_g": ' + b"[" * 900 + b"]" * 900 + b"}",
        b'{"pga_g": ' + b"9" * 400 + b"}",
        b'{"pga_g": ' + b"9" * 5000 + b"}",
    ],
    ids=lambda body: repr(body[:14]),
)
def test_odd_json_is_refused(api, job, body):
    assert fields(api(job, content=body, headers=AS_JSON))


@pytest.mark.parametrize(
    ("kind", "body", "status"),
    [
        ("text/plain", b"{}", 415),
        ("multipart/form-data", b"--x--", 400),
        ("multipart/form-data; boundary=x", b"nonsense", 400),
        ("multipart/form-data; boundary=x", b"--x\r\nA: b\r\n\r\n1\r\n--x--", 400),
        (
            "multipart/form-data; boundary=x",
            b'--x\r\nContent-Disposition: a; name="a"\r\n\r\n1',
            400,
        ),
        ("multipart/form-data; boundary=x", b"--x\r\nA: b\r\n\r\n1\r\n" * 400 + b"--x--", 413),
    ],
    ids=lambda value: str(value)[:20],
)
def test_broken_bodies_are_refused(api, kind, body, status):
    assert fields(api("check", content=body, headers={"content-type": kind}), status)


def test_options_in_the_query_are_not_silently_ignored(server):
    reply = server.client.post("api/v1/newmark-hall?damping=0.1", json={"pga_g": 0.5})
    assert fields(reply) == ["query"]


def test_no_field_makes_the_server_read_a_file(api, tmp_path):
    table = tmp_path / "storeys.csv"
    table.write_text("height_m,weight_kN\n3,1000\n")
    assert fields(api("check", json=BUILDING | {"storeys": str(table)})) == ["storeys"]
    record = str(example_files()["elcentro_1940_ns.csv"])
    naming = BUILDING | {"records": [{"file": record}]}
    assert fields(api("check", json=naming)) == ["records"]
    for job in ("export", "pushover"):
        assert fields(api(job, json={"building": naming})) == ["records"]
    assert fields(api("record", json={"record": record})) == ["record"]
    assert fields(api("check", json=BUILDING | {"spectrum": str(table)})) == ["spectrum"]


def test_the_log_holds_nothing_that_users_sent(api, server):
    api("check", json=BUILDING | {"name": "Secret", "site": {"town": "Secret"}})
    api("check", files={"building": ("Secret.xlsx", b"PK\x03\x04Secret")})
    server.client.get("Secret?Secret")
    server.client.get("api/v1/examples/Secret")
    server.health()
    log = server.log.read_text()
    assert "POST /api/v1/check 422" in log
    assert "Secret" not in log


def test_the_token_is_needed_for_all_but_health(server):
    with httpx.Client(base_url=server.url, trust_env=False, timeout=PATIENCE_S) as stranger:
        assert stranger.get("api/v1/health").json()["status"] == "ok"
        assert stranger.get("").headers["www-authenticate"].startswith("Basic")
        assert stranger.post("api/v1/check", json=BUILDING).status_code == 401
        for wrong in (f"Bearer {TOKEN}x", "Bearer", "Basic ???", "Bearer é".encode("latin-1")):
            assert stranger.get("", headers={"authorization": wrong}).status_code == 401
        assert stranger.get("building", auth=("", TOKEN)).status_code == 200


def test_it_works_whether_or_not_a_proxy_strips_the_prefix(server):
    root = server.url.removesuffix("tools/seiscode/")
    named = {"host": "office.invalid"}
    assert (
        server.client.get("building", headers=named).text
        == server.client.get(f"{root}building").text
    )
    assert server.client.get(server.url.rstrip("/")).headers["location"] == "/tools/seiscode/"
    assert server.client.get("api/v1/openapi.json").json()["servers"] == [
        {"url": "/tools/seiscode"}
    ]


def test_a_loopback_server_answers_only_to_loopback_names(server):
    statuses = {
        host: server.client.get("", headers={"host": host}).status_code
        for host in ("localhost:80", "[::1]:80", "example.invalid", "127.0.0.1.example.invalid")
    }
    assert list(statuses.values()) == [200, 200, 421, 421]


def test_another_sites_page_cannot_send_work(api):
    assert fields(api("check", json=BUILDING, headers={"sec-fetch-site": "cross-site"}), 403)
