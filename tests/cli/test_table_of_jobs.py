"""What holds for every command, since all are made from one table."""

import ast
import json
import os
import shutil
from pathlib import Path

import click
import pytest

import seiscode
from seiscode.cli.app import app
from seiscode.jobs.table import COMMANDS, all_jobs
from seiscode.resources import bundled
from tests.shaken import CORRALITOS, command

SOURCE = Path(seiscode.__file__).parent


@pytest.mark.parametrize("door", ["cli", "service"])
def test_a_door_names_no_job(door):
    jobs = {job.name for job in all_jobs()}
    for path in (SOURCE / door).rglob("*.py"):
        nodes = ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        assert not jobs & {n.value for n in nodes if isinstance(n, ast.Constant)}, path


@pytest.mark.parametrize("name", COMMANDS)
def test_every_flag_is_distinct_and_has_help(name):
    options = [p for p in app.get_command(None, name).params if isinstance(p, click.Option)]
    assert len({option.opts[0] for option in options}) == len(options)
    assert all(option.help.endswith(".") for option in options)
    assert max(map(len, command(name, "--help").stdout.splitlines())) <= 80


def test_a_misspelt_command_is_told_the_nearest():
    done = command("spectra")
    assert done.returncode == 2
    assert 'Did you mean "spectrum"?' in done.stderr


@pytest.fixture
def as_on_windows(tmp_path, monkeypatch):
    """No shell expands a wildcard there, so Click would do it to every argument."""

    class Windows:
        name = "nt"

        def __getattr__(self, name):
            return getattr(os, name)

    monkeypatch.setattr(click.core, "os", Windows())
    monkeypatch.chdir(tmp_path)
    (tmp_path / "suite").mkdir()
    for name in CORRALITOS:
        shutil.copy(bundled("records") / name, "suite")
    for name in ("office.toml", "etabs_export.xlsx"):
        shutil.copy(bundled("examples") / name, name)
    (tmp_path / "~$etabs_export.xlsx").write_text("Excel has it open.")


def test_a_quoted_wildcard_stays_with_its_flag(as_on_windows):
    done = command("history", "office.toml", "--record", "suite/*.AT2", "--json")
    assert done.returncode == 0, done.stderr
    assert len(json.loads(done.stdout)["records"]) == 2


def test_a_wildcard_still_stands_for_any_other_file(as_on_windows):
    assert command("check", "off*.toml").returncode == 0
    assert json.loads(command("import", "*.xlsx", "--json").stdout)["building"]["storeys"]
    assert "give only one file; 2 match" in command("check", "suite/*").stderr


@pytest.mark.parametrize(
    ("arguments", "opening"),
    [
        ("import etabs_export.xlsx --static-x EQZ", '--static-x: there is no case "EQZ"'),
        ("export --pga 0.3 --units g", "--units: this goes with --record."),
        ("export --pga 0.3 --format csv", "--format: csv and xlsx are for"),
        ("design office.toml --dt 0.01", "--dt: this describes a record"),
    ],
)
def test_a_refusal_names_the_flag(as_on_windows, arguments, opening):
    assert command(*arguments.split()).stderr.startswith(opening)
