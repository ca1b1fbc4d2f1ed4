"""The scan itself: it must find planted faults, and accept curves that are only steep or kinked."""

from typing import ClassVar

import attrs
import numpy as np
import pytest

import structfrag as sf
from structfrag.core.registry import REGISTRY
from structfrag.testing import ConformanceError, check_invariants
from structfrag.testing.invariants.scan import Scan, scan
from structfrag.testing.invariants.trends import names_a_mechanism
from structfrag.views import Described, output
from tests.invariants.cases import KINDS, RISK, subjects
from tests.invariants.known_faults import KNOWN_FAULTS
from tests.invariants.test_branches import SCANS
from tests.walls import wall


def scanned(function, seed=0):
    values = [1.0, 2.0, *np.random.default_rng(seed).uniform(1, 2, 4)]
    return scan(lambda x: {"y": function(x)}, values, size=1.5)


@pytest.mark.parametrize("seed", range(20))
@pytest.mark.parametrize("step", [-0.1, 0.1])
def test_a_jump_is_found_wherever_it_lies(seed, step):
    at = np.random.default_rng([1, seed]).uniform(1.01, 1.99)
    found = scanned(lambda x: x * (1 + step * (x > at)), seed)
    assert len(list(found.jumps())) == 1
    assert min(abs(value - at) for value in found.results) < 1.5e-3


@pytest.mark.parametrize(
    "function",
    [lambda x: x**20, lambda x: max(3 * x - 4, 0), lambda x: abs(x - 1.4), lambda x: 0.0],
    ids=["steep", "from zero", "kink", "nothing"],
)
def test_a_continuous_curve_has_no_jump_and_takes_few_values(function):
    found = scanned(function)
    assert not list(found.jumps())
    assert len(found.results) < 40  # Even steps of 0.1 % would take 667.


def test_a_kink_at_the_given_value_is_no_jump():
    found = scan(lambda x: {"y": max(1 - x, 0)}, [0.8, 0.999, 1.0, 1.3], size=1.0)
    assert not list(found.jumps())


def test_a_slow_drift_the_wrong_way_is_found():
    found = scanned(lambda x: 1 - 0.01 * x)
    assert list(found.wrong_trends(lambda name: 1)) == ["y falls from 0.99 at 1 to 0.98 at 2."]
    assert not list(found.wrong_trends(lambda name: -1))


@sf.component()
class Flood(sf.Hazard):
    scale: float = sf.quantity("Pa")
    bonus: float = sf.quantity(default=0.0, at_least=0.0)

    def rates(self, pressure):
        return 0.1 * np.exp(-pressure / self.scale) * (2 if self.bonus else 1)


@sf.component()
class Weight(sf.Analysis):
    needs: ClassVar = ("member",)
    factor: float = sf.quantity(default=1.0)

    def run(self, study):
        if self.factor > 3:
            raise sf.AnalysisError("no convergence")
        return Weighed(weight=self.factor + (self.factor > 1.7))


@attrs.frozen(kw_only=True)
class Weighed(Described):
    weight: float = output("N")


def flooded(**keys):
    return sf.Case(hazard=Flood(scale=5e3, **keys), risk=RISK)


def test_a_users_input_is_scanned_through_zero():
    assert check_invariants(flooded(), trends={"hazard.scale": "harms"}) is None
    with pytest.raises(ConformanceError, match=r"hazard.bonus: risk.annual\w+ jumps from .* at 0 "):
        check_invariants(flooded(bonus=1.0))


def test_a_users_trend_is_checked():
    with pytest.raises(ConformanceError, match=r"hazard.scale: risk.annual\w+ rises"):
        check_invariants(flooded(), trends={"hazard.scale": "helps"})


def test_a_users_analysis_is_followed_and_its_failure_is_a_fault():
    case = sf.Case(member=wall(), analyses={"weight": Weight()})
    keys = {"analyses": ["weight"], "inputs": ["weight.*"], "ranges": {"weight.factor": (1, 4)}}
    with pytest.raises(ConformanceError, match=r"(?s)fails: no convergence.*weight.weight jumps"):
        check_invariants(case, **keys)


def test_two_cases_that_are_not_alike_are_found():
    other = sf.Case(hazard=Flood(scale=5.1e3), risk=RISK)
    with pytest.raises(ConformanceError, match=r"other: hazard.pressures.0 is"):
        check_invariants(flooded(), inputs=[], alike={"other": other})


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"inputs": ["hazard.scal"]}, "hazard.scale"),
        ({"inputs": ["hazard.bonus"]}, "is zero and has no range"),
        ({"analyses": ["check"]}, "is not an analysis of this case"),
        ({"trends": {"hazard.scale": "harm"}}, "harms"),
        ({"trends": {"hazard.scal": "harms"}}, "names no input and no result"),
        ({"ranges": {"hazard.scale": (-2, -1)}, "inputs": ["hazard.scale"]}, "range"),
    ],
)
def test_a_scan_that_would_check_nothing_is_refused(keys, message):
    with pytest.raises(sf.InputError, match=message):
        check_invariants(flooded(), **keys)


def test_every_built_in_is_scanned():
    built_in = {
        f"{kind}.{name}"
        for kind in KINDS
        for name, package in REGISTRY.listing()[kind].items()
        if package == "structfrag"
    }
    scanned = {key for key, own in subjects().items() if own.input_names()}
    # These have no numbers of their own.
    assert built_in - scanned == {"load.static", "distribution.uniform", "analysis.sweep"}


def test_each_known_fault_names_a_scan():
    names = {f"{key}: {name}" for key, own in subjects().items() for name in own.input_names()}
    assert KNOWN_FAULTS.keys() <= names | SCANS.keys()


def test_a_wrong_trend_needs_the_weaker_wall_to_name_its_mechanism():
    named = {"shear_after_redistribution"}
    spacing, number = "member.section.spacing", "capacity.pressure"
    assert names_a_mechanism("member.section.reinforcement_ratio", number, named, set())
    assert names_a_mechanism(spacing, number, set(), named)
    assert not names_a_mechanism(spacing, number, named, set())
    assert not names_a_mechanism(spacing, "check.utilisation.shear", named, named)
    assert not names_a_mechanism("load.distribution.flow_depth", number, named, named)
    found = Scan(results={1.0: {"y": 10.0}, 2.0: {"y": 9.0}, 3.0: {"y": 8.0}}, size=1.0)
    faults = found.wrong_trends(lambda name: 1, lambda name, low, high: low == 1.0)
    assert list(faults) == ["y falls from 9 at 2 to 8 at 3."]
