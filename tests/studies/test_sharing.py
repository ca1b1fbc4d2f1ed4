"""What the analyses of a run share: computed values, and the rule for shear."""

import gc
import weakref
from unittest import mock

import attrs
import numpy as np
import pytest

import structfrag as sf
from structfrag.studies.study import Study
from structfrag.uncertainty.comparison import ModelComparison
from tests.walls import WALL_FILE, house, wall

SITE = {"type": "curve", "return_periods": [30, 300], "pressures": [2e3, 6e3]}
QUICK = {"load": None, "random": None, "fragility": None, "hazard": SITE}
HAZARD = sf.HazardCurve(return_periods=[30, 300], pressures=[2e3, 6e3])
DESIGN = sf.Design(working_life=50, consequence_class="CC2a")
CHECK = {"check": sf.Check(pressure=2e3, concrete_factor=1.2, steel_factor=1, load_factor=1)}


def test_a_value_is_computed_once_for_equal_arguments():
    study = Study(sf.Case(member=wall()), None)
    compute = mock.Mock(side_effect=lambda _: object())

    def problem(cov):
        return sf.Problem(member=wall(), random={"model_factor": sf.Lognormal(cov=cov)})

    first = study.shared(compute, problem(0.1))
    assert study.for_case(sf.Case(design=DESIGN)).shared(compute, problem(0.1)) is first
    assert study.shared(compute, problem(0.2)) is not first
    assert Study(study.case, None).shared(compute, problem(0.1)) is not first
    assert study.shared(wall().capacity) is study.shared(wall().capacity)
    assert study.shared(wall().capacity) is not study.shared(wall(length=4).capacity)
    assert [study.shared(np.sum, np.full(2, n)) for n in range(3)] == [0, 2, 4]


def test_shared_values_end_with_the_run():
    made = []

    @sf.component()
    class Keeping(sf.Analysis):
        def run(self, study):
            made.append(weakref.ref(study.shared(np.ones, 3)))

    case = sf.read_case(WALL_FILE, QUICK | {"sweep": {"risk.target": [1e-3]}})
    results = sf.run(attrs.evolve(case, analyses={"keeping": Keeping()}))
    gc.collect()
    assert (len(results.sweep_decisions), made[0]()) == (1, None)


def test_variants_with_the_same_wall_solve_it_once():
    def solves(targets):
        curve = {"type": "lognormal", "median": 8e3, "dispersion": 0.2}
        changes = {"risk.fragility": curve, "sweep": {"risk.target": targets}}
        with mock.patch.object(sf.Sdof, "capacity", autospec=True) as capacity:
            capacity.side_effect = sf.Member.capacity
            sf.run(sf.read_case(WALL_FILE, QUICK | changes))
        return capacity.call_count

    assert solves([1e-3, 1e-4, 1e-5]) == solves([1e-3])


def remarks(member, only=None, **tables):
    results = sf.run(sf.Case(member=member, **tables), only=only)
    return [each for each in results.warnings if each.code == "different_shear_rules"]


def test_a_run_names_each_analysis_with_its_rule_for_shear():
    (remark,) = remarks(house(support="fixed"), hazard=HAZARD, design=DESIGN, analyses=CHECK)
    assert remark.gravity == "remark"
    assert 'for check is the lower of "ec2_2004" and "ec2_2023".' in remark
    assert "for capacity and design is the section's own rule at the supports." in remark
    assert "member.shear" in remark


@pytest.mark.parametrize(
    ("member", "tables"),
    [
        (house(support="fixed"), {"hazard": HAZARD, "design": DESIGN}),
        (
            attrs.evolve(house(), shear="mc2010"),
            {"hazard": HAZARD, "design": DESIGN, "analyses": CHECK},
        ),
        (wall(), {"analyses": CHECK}),
        (house(support="fixed"), {"analyses": CHECK, "only": ["check"]}),
    ],
    ids=["no check", "a named model", "a capacity in bending", "the check alone"],
)
def test_one_rule_for_shear_needs_no_remark(member, tables):
    assert remarks(member, **tables) == []


def test_an_analysis_of_a_plugin_can_name_its_rule_for_shear():
    @sf.component()
    class Own(sf.Analysis):
        def run(self, study):
            return study.result("section")

        def shear_rules(self, name, case, result):
            return {name: sf.ShearMc2010()}

    (remark,) = remarks(attrs.evolve(house(), shear="ec2_2023"), analyses={"mine": Own()})
    assert 'for capacity is "ec2_2023". The rule for mine is "mc2010".' in remark
    assert remarks(attrs.evolve(house(), shear="mc2010"), analyses={"mine": Own()}) == []


def test_a_comparison_names_the_rule_of_a_plate():
    member = house(sf.TwoWayWall, member={"breadth": 6})
    comparison = mock.Mock(
        models=["two_way", "plate"], warnings_by_model={"two_way": (), "plate": ()}
    )
    rules = ModelComparison().shear_rules("comparison", sf.Case(member=member), comparison)
    assert rules == {"plate in the comparison": sf.ShearEc2023()}
