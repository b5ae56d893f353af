"""The guide's commands, Python and building files run, and its walk-through gives its figures."""

import re
import shlex
import shutil
import tomllib

import openpyxl
import pytest

import seiscode
from tools.write_reference import DOCS

GUIDE = sorted((DOCS / "guide").glob("*.md"))
WALK_THROUGH = DOCS / "guide" / "first-report.md"
HEADER_ROW = 4


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.M | re.S)


def pages_with(language):
    found = [page for page in GUIDE if page != WALK_THROUGH and blocks(page, language)]
    return pytest.mark.parametrize("page", found, ids=lambda page: page.name)


def arguments(line):
    program, *rest = shlex.split(line, comments=True)
    assert program == "seiscode"
    return rest


@pytest.fixture
def clone(tmp_path, monkeypatch):
    for folder in ("examples", "records"):
        shutil.copytree(DOCS.parent / folder, tmp_path / folder)
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pages_with("sh")
def test_the_commands_run(page, cli, clone):
    for line in "".join(blocks(page, "sh")).splitlines():
        given = arguments(line)
        done = cli(*given, *["--help"] * (given[0] == "serve"))  # a server would never end
        assert done.returncode == 0, (line, done.stderr)
        assert done.stdout


@pages_with("python")
def test_the_python_runs(page, clone, capsys):
    names = {}
    for block in blocks(page, "python"):
        exec(block, names)
        assert capsys.readouterr().out


@pages_with("toml")
def test_the_building_files_are_read(page):
    """A part of a building stands in the example's."""
    example = tomllib.loads((DOCS.parent / "examples" / "office.toml").read_text(encoding="utf-8"))
    for keys in map(tomllib.loads, blocks(page, "toml")):
        if "site" not in keys:
            keys = {"site": example["site"], "structure": example["structure"], **keys}
        assert seiscode.check_building(keys)["directions"]["x"]["static"]["base_shear_kN"] > 0


def cells(table):
    header, _, *rows = ([c.strip() for c in line[1:-1].split("|")] for line in table.splitlines())
    return header, rows


def typed(text):
    """As Excel stores what is typed."""
    return float(text) if re.fullmatch(r"[\d.]+", text) else text or None


def fill_in(file, name, table):
    book = openpyxl.load_workbook(file)
    sheet, (header, rows) = book[name], cells(table)
    if name == "Building":
        values = {label.value: value for label, value in sheet.iter_rows(max_col=2)}
        for label, text in rows:
            values[label].value = typed(text)
    else:
        columns = {cell.value: cell.column for cell in sheet[HEADER_ROW]}
        for number, row in enumerate(rows, HEADER_ROW + 1):
            for label, text in zip(header, row, strict=True):
                sheet.cell(number, columns[label]).value = typed(text)
    book.save(file)


STEP = re.compile(
    r"^\*\*(?P<sheet>[\w ]+)\.\*\*(?:.+\n|\n)+?(?P<table>(?:\|.*\n)+)"
    r"|^```sh\n(?P<command>.*)\n```"
    r"|^```text\n(?P<printed>(?:.*\n)+?)```",
    re.M,
)


def test_the_walk_through_goes_from_a_blank_sheet_to_a_report(cli, tmp_path):
    """The page's own hand calculation is the reference for the weight and the base shear."""
    page = WALK_THROUGH.read_text(encoding="utf-8")
    statuses, printed = [], ""
    for step in STEP.finditer(page):
        if step["sheet"]:
            fill_in(tmp_path / "school.xlsx", step["sheet"], step["table"])
        elif step["command"]:
            done = cli(*arguments(step["command"]), cwd=tmp_path)
            statuses.append(done.returncode)
            printed = " ".join(done.stdout.split())
        else:
            for excerpt in step["printed"].split("...\n"):
                assert " ".join(excerpt.split()) in printed
    assert statuses == [0, 1, 0, 0]
    assert (tmp_path / "school" / "report.pdf").read_bytes().startswith(b"%PDF")

    by_hand = {}
    for name, working, result in cells(re.search(r"^\| Step .*\n(\|.*\n)+", page, re.M)[0])[1]:
        value = eval(working.replace("×", "*").replace("^", "**"))
        shown = result.split()[0]
        assert f"{value:.{len(shown.partition('.')[2])}f}" == shown
        by_hand[re.match(r"\w+", name)[0]] = value
    ours = seiscode.check_building(tmp_path / "school" / "results.xlsx")
    static = ours["directions"]["y"]["static"]
    found = ours["seismic_weight_kN"], static["period_s"], static["ah"], static["base_shear_kN"]
    assert found == pytest.approx([by_hand[name] for name in ("W", "Ta", "Ah", "VB")], rel=1e-5)
