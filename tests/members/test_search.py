import attrs
import numpy as np
import pytest

import structfrag as sf
from structfrag.mechanics.searches.ladder import failing_peaks
from structfrag.mechanics.searches.smallest_peak import smallest_collapsing_peak
from tests.walls import Surges, varied, wall


def search(usage):
    signal, one = sf.Triangular(duration=1).signal(), np.ones(1)
    return smallest_collapsing_peak(
        lambda peak, _: {"bending": usage(peak)}, signal, static=one, elastic=one, tolerance=1e-9
    )[0]


def test_a_window_of_collapse_below_the_obvious_root_is_found():
    peaks, usages = [0, 0.7, 0.8, 0.9, 1, 2], [0, 0.9, 1.02, 0.8, 1, 2]
    assert search(lambda p: np.interp(p, peaks, usages)) == pytest.approx(0.7 + 0.1 / 1.2)


def test_a_usage_that_stops_at_one_still_gives_the_first_collapse():
    assert search(lambda peak: np.minimum(peak / 0.83, 1)) == pytest.approx(0.83)


@pytest.mark.parametrize("usage", [0.5, 2.0, np.nan])
def test_no_crossing_is_an_error_and_never_a_capacity(usage):
    with pytest.raises(sf.AnalysisError):
        search(lambda peak: np.full(len(peak), usage))


@pytest.mark.parametrize(("shape", "least_irregular"), [(sf.Triangular, 0), (Surges, 5)])
@pytest.mark.long
def test_a_dense_scan_finds_no_smaller_collapsing_peak(shape, least_irregular):
    batch = varied(40, seed=3)
    period = batch.response(sf.Triangular(duration=1, peak=1), points=2).period
    cycles = np.exp(np.random.default_rng(3).uniform(np.log(0.05), np.log(8), 40))
    load = shape(rate=batch.capacity().pressure / (cycles * period))
    capacity = batch.capacity(load).pressure

    def collapses(factors):
        scan = attrs.evolve(load, peak=np.outer(factors, capacity))
        return batch.response(scan, points=2).collapsed

    assert collapses([1.0]).all()
    assert not collapses(np.geomspace(0.25, 0.9999, 700)).any()
    assert (~collapses(np.geomspace(1.001, 1.6, 100))).any(axis=0).sum() >= least_irregular


def test_a_model_with_only_a_pushover_and_a_response_inherits_the_search():
    @sf.component()
    class Borrowed(sf.Member):
        def solve_pushover(self, distribution):
            return wall(length=self.length).solve_pushover(distribution)

        def solve_response(self, distribution, history, recording):
            return wall(length=self.length).solve_response(distribution, history, recording)

    load = sf.Triangular(rate=[2e4, 1e5])
    assert wall(Borrowed, length=[6, 8]).capacity(load).pressure == pytest.approx(
        wall(length=[6, 8]).capacity(load).pressure, rel=2e-4
    )


@pytest.mark.parametrize(("fall", "ends_early"), [(4.0, True), (8.0, False)])
def test_the_ladder_ends_where_the_wall_is_linear_unless_it_may_resonate(fall, ends_early):
    tried = []

    def trials(peaks, _):
        tried.extend(peaks)
        return peaks[:, np.newaxis]

    bounds = {"safe": np.array([1e-4]), "fall": np.array([fall])}
    found = failing_peaks(trials, np.array([0.9]), **bounds, tolerance=1e-3, one_by_one=True)
    assert found == pytest.approx(1, rel=1e-3)
    assert (min(tried) > 0.05) == ends_early
