import pytest


@pytest.fixture(autouse=True, scope="module")
def coarse_shock_spectrum():
    """Each point is a whole response. The ends and the tabulated ratios are still solved."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("seiscode.jobs.calc.calculators.pulse._RATIOS_DRAWN", 4)
        yield
