import csv
import pickle

import numpy as np
import pandas as pd
import pytest

import structfrag as sf
from tests.avalanches import DAM, SNOW, path
from tests.curves import CURVES, pressures_of
from tests.walls import problem, section, wall


@pytest.mark.parametrize("name", CURVES)
def test_pelicuns_points_rise_strictly_and_follow_the_curve(name, tmp_path):
    curve = CURVES[name]()
    sf.write_pelicun({"wall": curve}, tmp_path / "out.csv")
    (row,) = csv.DictReader((tmp_path / "out.csv").read_text().splitlines())
    if name == "lognormal":
        assert [row[f"LS1-Theta_{i}"] for i in (0, 1)] == ["7600.0", "0.17"]
        return
    x, p = (np.array(part.split(","), dtype=float) for part in row["LS1-Theta_0"].split("|"))
    assert (p[0], p[-1]) == (0, 1)
    assert min(np.diff(x).min(), np.diff(p).min()) > 1e-8
    at = pressures_of(curve)
    assert np.interp(at, x, p) == pytest.approx(curve.cdf(at), abs=1e-3)


def test_pelicuns_points_keep_the_tail(tmp_path):
    curve = sf.NormalCurve(mean=8e3, std=1e3)
    sf.write_pelicun({"wall": curve}, tmp_path / "out.csv")
    points = pd.read_csv(tmp_path / "out.csv")["LS1-Theta_0"][0].split("|")
    x, p = (np.array(part.split(","), dtype=float) for part in points)
    levels = np.geomspace(3e-6, 1e-2, 50)
    assert np.interp(curve.quantile(levels), x, p) == pytest.approx(levels, rel=0.02)


WEAK, STRONG = (sf.LognormalCurve(median=median, dispersion=0.2) for median in (5e3, 9e3))


@pytest.mark.parametrize(
    ("components", "message"),
    [
        ({"wall-1": WEAK}, "not a valid ID"),
        ({"=1+1": WEAK}, "not a valid ID"),
        ({"wall": [STRONG, WEAK]}, "weakest"),
        ({"wall": 3}, "FragilityCurve"),
        (WEAK, "map IDs"),
    ],
)
def test_what_pelicun_would_misread_is_refused(components, message, tmp_path):
    with pytest.raises(sf.InputError, match=message):
        sf.write_pelicun(components, tmp_path / "out.csv")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("name", CURVES)
def test_the_scipy_distribution_is_the_curve(name):
    curve = CURVES[name]()
    frozen, at = pickle.loads(pickle.dumps(curve.to_scipy())), pressures_of(curve)
    assert frozen.cdf(at) == pytest.approx(curve.cdf(at), abs=1e-12)
    assert frozen.ppf([0.1, 0.6]) == pytest.approx(curve.inverse_cdf(np.array([0.1, 0.6])))
    drawn = frozen.rvs(20_000, random_state=0)
    assert frozen.mean() == pytest.approx(drawn.mean(), rel=0.01)


def test_the_scipy_distribution_has_the_moments_and_density_of_a_closed_form():
    frozen = sf.TableCurve(pressures=[4e3, 10e3], probabilities=[0, 1]).to_scipy()
    assert (frozen.mean(), frozen.std()) == pytest.approx((7e3, 6e3 / 12**0.5), rel=1e-5)
    assert frozen.pdf([3e3, 5e3]) == pytest.approx([0, 1 / 6e3])


def test_a_batch_has_a_row_for_each_wall_with_its_own_warnings():
    capacity = wall(length=np.array([[0.9], [8.0]]), section=section(width=[1, 2])).capacity()
    frame = pd.DataFrame(capacity.to_table())
    assert list(frame) == ["pressure", "displacement", "governed_by", "warnings"]
    assert list(frame.pressure) == list(capacity.pressure.ravel())
    assert list(frame.warnings.str.contains("less than 5 times the thickness")) == [
        True,
        True,
        False,
        False,
    ]
    assert len(pd.DataFrame(wall(length=0.9).capacity().to_table()).warnings[0]) > 0


def test_curves_of_a_batch_are_stacked():
    curves = wall(length=[4, 8]).pushover()
    frame = pd.DataFrame(curves.to_table())
    assert list(frame.groupby("wall").pressure.max()) == list(curves.pressure[:, -1])


def test_every_result_makes_a_data_frame():
    beam, hazard = wall(sf.FibreBeam, elements=8, layers=20), path(samples=2000)
    given = sf.HazardCurve(return_periods=[30, 300], pressures=[2e3, 6e3])
    design = sf.Design(working_life=50, consequence_class="CC2a")
    sweep = sf.sweep(
        problem(), sf.Taylor(), {"member.length": [4, 8], "member.support": ["simple"]}
    )
    for result, column, row, expected in [
        (section().limits(), "ultimate_moment", 0, 61089),
        (section().moment_curvature(), "moment", -1, 61089),
        (wall().response(sf.Triangular(peak=5e3, duration=1), until=0.5), "pressure", -1, 5e3),
        (beam.pushover().state, "points", 0, 0.5 - 0.5 / 3**0.5),
        (sf.PressureImpulse(points=2, longest=9).analyse(wall()), "duration", -1, 9),
        (WEAK, "probability", -1, 1),
        (sweep, "quantile 0.5", 1, 7525),
        (sf.SobolIndices(samples=64).analyse(problem()), "total", -1, 0),
        (sf.compare([wall(sf.YieldLine), wall()]), "pressure_difference", 1, 0.0606),
        (given, "pressure", 3, 2e3),
        (given, "extrapolated", 3, False),
        (given, "extrapolated", -1, True),
        (SNOW.fit(), "return_level", 5, SNOW.fit().return_level(100)),
        (hazard.along_path([30, 300]), "return_period", -1, 300),
        (DAM.assess(hazard), "height", -1, 30),
        (design.check(given), "return_period", 2, 300),
    ]:
        found = pd.DataFrame(result.to_table())[column].iloc[row]
        assert found == pytest.approx(expected, rel=2e-3, abs=1e-9), column


@pytest.mark.parametrize(("floor", "family"), [(0.0, "lognormal"), (9e3, "multilinear_CDF")])
def test_a_curve_of_a_plugin_is_lognormal_for_pelicun_only_if_it_is(tmp_path, floor, family):
    law = sf.LognormalCurve(median=1e4, dispersion=0.2)

    class Own(sf.FragilityCurve):
        median = 1e4
        dispersion = 0.2

        def cdf(self, pressure):
            return law.cdf(pressure) * (pressure >= floor)

        def inverse_cdf(self, probability):
            return law.inverse_cdf(probability).clip(floor)

    sf.write_pelicun({"wall": sf.component()(Own)()}, tmp_path / "own.csv")
    assert f",{family}," in (tmp_path / "own.csv").read_text()
