import pytest

from tests.released import cases, doors


@pytest.fixture(scope="session")
def folder(tmp_path_factory):
    return doors.Folder(tmp_path_factory.mktemp("released"), cases.INPUTS)


@pytest.fixture(scope="session")
def service(folder):
    with doors.serving(folder, cases.SERVE, cases.TOKEN) as running:
        yield running
