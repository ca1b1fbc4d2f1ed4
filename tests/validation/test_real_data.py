"""Data sets that may not be shipped. They are sought in a folder `shared` beside the checkout."""

import numpy as np
import pytest

import structfrag as sf
from tests.walls import SHARED

pytestmark = pytest.mark.skipif(not SHARED.exists(), reason="no shared data beside the checkout")

DATA = SHARED / "data"
COL_DE_PORTE = {
    "type": "daily",
    "file": str(DATA / "col_de_porte_daily_1960_2017.csv"),
    "columns": {"new_snow": "height_of_new_snow_m"},
}


@pytest.fixture
def run(tmp_path):
    (tmp_path / "empty.toml").write_text("format = 1")
    return lambda **tables: sf.run(sf.read_case(tmp_path / "empty.toml", tables))


def test_the_dam_case():
    dam = sf.run(sf.read_case(SHARED / "cases" / "dam.toml")).summary()["dam"]
    assert [dam[bound]["optimal_height"] for bound in ("minimum", "maximum")] == [10.5, 8]
    assert dam["intermediate"]["risk"][20] == pytest.approx(874_021, rel=1e-5)


def test_col_de_porte(run):
    fit = run(snowfall=COL_DE_PORTE).snowfall
    assert (len(fit.maxima), fit.maxima.min(), fit.maxima.max()) == pytest.approx((57, 0.36, 1.39))


@pytest.mark.parametrize("name", ["avaKot", "avaWog", "ryggfonn"])
def test_real_profiles(run, name):
    hazard = {
        "type": "voellmy",
        "file": str(DATA / "paths" / f"{name}_profile.csv"),
        "snowfall": COL_DE_PORTE,
    }
    hazard |= {"rate": 1, "release_start": 100, "release_end": 300, "site": 1000, "samples": 20_000}
    hazard |= {"friction": 0.2, "friction_cov": 0.2, "turbulence": 2000, "turbulence_cov": 0.2}
    levels = run(hazard=hazard | {"density": 300, "drag": 2}).path
    assert np.all(np.diff(levels.runout) >= 0)
    assert levels.runout[0] > 1000
    # No block is faster than in free fall from the top.
    assert np.all(levels.velocity**2 <= 2 * 9.81 * (levels.elevation.max() - levels.elevation))


def test_the_kot_raster(run):
    (grid,) = DATA.glob("relKot_*_ppr.asc")
    values = np.loadtxt(grid, skiprows=6)
    row, column = np.unravel_index(np.nanargmax(values), values.shape)
    site = {"x": 176973.44 + 5 * column + 2.5, "y": 376237.84 + 5 * (516 - row) - 2.5}
    hazard = {"type": "rasters", "grids": [str(grid)], "return_periods": [300]}
    summary = run(hazard=hazard | {key: float(value) for key, value in site.items()}).summary()
    assert summary["hazard"]["pressures"] == pytest.approx([0, 0, 314.8e3], abs=50)
    along = run(hazard=hazard | {"file": str(DATA / "paths" / "avaKot_line_vertices.csv")})
    assert max(site.pressure_at(300) for site in along.case.hazard.sites().values()) > 100e3
