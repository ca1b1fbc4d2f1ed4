import numpy as np
import pytest
from scipy import stats

import structfrag as sf
from tests.rare_events import STANDARD
from tests.walls import WALL_FILE, problem, wall

PRODUCT = sf.Problem(
    function=lambda a, b, c: a * b / c, random=dict.fromkeys("abc", sf.Lognormal(mean=1, cov=0.2))
)
EXACT = stats.lognorm((3 * np.log(1.04)) ** 0.5, scale=1.04**-0.5)


@pytest.mark.parametrize(("order", "mean"), [(1, 10 * 20 + 100), (2, 10 * 20 + 100 + 0.5 * 2 + 1)])
def test_taylor_moments_of_a_quadratic_with_correlated_inputs(order, mean):
    posed = sf.Problem(
        function=lambda a, b: a * b + a**2,
        random={"a": sf.Normal(mean=10, std=1), "b": sf.Normal(mean=20, std=2)},
        correlation={("a", "b"): 0.5},
    )
    curve = sf.Taylor(order=order, family="normal").curve(posed)
    variance = 40**2 + 10**2 * 4 + 2 * 40 * 10 * 0.5 * 2
    assert (curve.mean, curve.std**2) == pytest.approx((mean, variance), rel=1e-6)
    assert curve.evaluations == 5


def test_taylor_expands_about_the_means_and_its_lognormal_has_their_moments():
    random = {"a": sf.Lognormal(mean=3, cov=0.5), "b": sf.Lognormal(mean=4, cov=0.5)}
    posed = sf.Problem(function=lambda a, b: a + b, random=random, correlation={("a", "b"): 0.7})
    curve = sf.Taylor().curve(posed)
    fitted = stats.lognorm(curve.dispersion, scale=curve.median)
    covariance = 3 * 4 * (1.25**0.7 - 1)
    assert fitted.stats() == pytest.approx((7, 1.5**2 + 2**2 + 2 * covariance), rel=1e-4)


def test_taylor_says_when_the_model_is_not_for_it():
    bent = sf.Problem(function=lambda x1, x2: 9 + x1 + x2**2, random=STANDARD)
    assert "far from linear" in sf.Taylor().curve(bent).warnings[0]
    with pytest.raises(sf.AnalysisError, match="no slope"):
        sf.Taylor().curve(sf.Problem(function=lambda x1, x2: 9 + x2**2, random=STANDARD))


def test_maximum_likelihood_matches_scipy_and_reports_its_fit():
    sample = EXACT.rvs(300, random_state=0)
    curve = sf.MaximumLikelihood().fit(sample)
    dispersion, _, median = stats.lognorm.fit(sample, floc=0)
    assert (curve.median, curve.dispersion) == pytest.approx((median, dispersion))
    assert curve.misfit == pytest.approx(stats.kstest(sample, curve.cdf).statistic)
    normal = sf.MaximumLikelihood(family="normal").fit(sample)
    assert (normal.mean, normal.std) == pytest.approx(stats.norm.fit(sample))


def test_maximum_likelihood_warns_of_the_wrong_family():
    assert sf.MaximumLikelihood().curve(PRODUCT).warnings == ()
    assert "misses the sample" in sf.MaximumLikelihood(family="normal").curve(PRODUCT).warnings[0]
    with pytest.raises(sf.InputError, match='Use "normal"'):
        sf.MaximumLikelihood().curve(sf.Problem(function=lambda x1, x2: x1, random=STANDARD))


@pytest.mark.parametrize(
    ("sampler", "samples"),
    [("random", 300), ("random", 4096), ("latin_hypercube", 1024), ("sobol", 1024)],
)
@pytest.mark.long
def test_bands_cover_about_95_percent(sampler, samples):
    levels, covered = np.array([0.025, 0.2, 0.5, 0.9]), []
    for seed in range(300):
        curve = sf.Kernel(samples=samples, seed=seed, sampler=sampler).curve(PRODUCT)
        # The band of the sample must do it alone, before it is widened to hold the curve.
        lower, upper = curve.band.probabilities(EXACT.ppf(levels))
        covered.append((lower <= levels) & (levels <= upper))
        lower, upper = curve.band.quantiles(levels)
        covered.append((lower <= EXACT.ppf(levels)) & (EXACT.ppf(levels) <= upper))
    # Three standard errors of a share of 300.
    assert np.mean(covered, axis=0) == pytest.approx([0.95] * 4, abs=0.038)


def test_stratified_samplers_give_narrower_bands():
    def width(sampler):
        interval = sf.Empirical(samples=8192, sampler=sampler).curve(PRODUCT).quantile_interval(0.5)
        return interval.upper - interval.lower

    assert width("sobol") < width("latin_hypercube") < width("random")


@pytest.mark.parametrize("method", [sf.Empirical, sf.Kernel, sf.MaximumLikelihood, sf.Taylor])
def test_a_curve_warns_beyond_what_supports_it(method):
    curve = method().curve(problem())
    assert curve.probability(2e4) > curve.probability(7e3) > curve.probability(0)
    for asking in (
        lambda: curve.quantile(1e-5),
        lambda: curve.quantile(0.99999),
        lambda: curve.probability(3e3),
    ):
        with pytest.warns(sf.ExtrapolationWarning, match="importance_sampling"):
            asking()


def test_a_run_with_too_small_a_sample_for_its_quantiles_says_so():
    case = sf.Case(member=wall(), random=problem().random, fragility=sf.Kernel(samples=30))
    assert "supported for probabilities from 0.17" in sf.run(case).warnings[0]


def test_a_table_is_straight_lines_with_steps_and_errs_towards_collapse():
    curve = sf.TableCurve(
        pressures=[2e3, 4e3, 4e3, 6e3, 8e3], probabilities=[0.2, 0.4, 0.6, 0.6, 0.9]
    )
    pressures = [-1, 1e3, 3e3, 4e3, 5e3, 7e3, 8e3, np.inf]
    assert curve.probability(pressures) == pytest.approx([0, 0.1, 0.3, 0.6, 0.6, 0.75, 1, 1])
    assert curve.quantile([0.1, 0.5, 0.6, 0.75, 0.95]) == pytest.approx([1e3, 4e3, 4e3, 7e3, 8e3])
    assert "from a probability of 0.2 to 0.9" in curve.warnings[0]
    with pytest.raises(sf.UnsupportedError, match="no confidence band"):
        curve.quantile_interval(0.5)


def test_a_fit_that_leaves_its_band_warns():
    flat = sf.Problem(function=lambda x: x, random={"x": sf.Uniform(lower=5e3, upper=10e3)})
    assert "0.1 % quantile lies below" in sf.MaximumLikelihood().curve(flat).warnings[-1]
    assert sf.Empirical().curve(flat).warnings == ()


def test_a_kernel_curve_shows_the_band_of_its_sample_beside_the_widened_one():
    kernel = sf.Kernel(samples=4096, sampler="sobol").curve(PRODUCT)
    found = kernel.summary()
    plain = sf.Empirical(samples=4096, sampler="sobol").curve(PRODUCT).summary()
    assert found["free_intervals"]["0.025"] == plain["intervals"]["0.025"]
    assert found["intervals"]["0.025"][0] < found["free_intervals"]["0.025"][0]
    assert kernel.tables()[0].heads[-1] == "Of the sample alone"
    assert "free_intervals" not in plain


@pytest.mark.long
def test_smoothing_moves_a_low_quantile_out_of_the_band_only_to_the_safe_side():
    problem = sf.read_case(WALL_FILE, {"load": None}).problem()
    curves = [sf.Kernel(seed=seed).curve(problem) for seed in range(40)]
    quantiles = np.array([curve.quantile(0.025) for curve in curves])
    lower, upper = np.transpose([curve.summary()["free_intervals"]["0.025"] for curve in curves])
    assert np.all(quantiles < upper)
    assert np.all(quantiles > 0.997 * lower)
