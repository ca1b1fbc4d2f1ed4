import pickle
from typing import Literal

import attrs
import numpy as np
import pint
import pytest

import structfrag as sf
from tests.walls import CONCRETE, section, wall


@pytest.mark.parametrize(
    ("value", "message"),
    [
        (np.nan, "finite"),
        (np.inf, "finite"),
        (10**400, "finite"),
        (-0.2, "above 0 m"),
        (0, "above 0 m"),
        ("20 cm", "number in SI"),
        (True, "number in SI"),
        (None, "number in SI"),
        (1j, "number in SI"),
        ([[1, 2], [3]], "number in SI"),
        ([], "empty"),
        ([0.2, -1, 0.3], "Wall 1; 1 of 3"),
        (np.ma.masked_array([0.2, 0.3], [0, 1]), "masked"),
        (pint.Quantity(20, "cm"), "carries a unit"),
    ],
)
def test_a_bad_number_is_refused_by_name(value, message):
    with pytest.raises(sf.InputError, match=f"^thickness = .*{message}"):
        section(thickness=value)


@pytest.mark.parametrize("strength", [30, 500, 1800])
def test_a_strength_in_megapascals_is_refused_with_the_number_to_give(strength):
    with pytest.raises(sf.InputError, match=rf"for {strength} MPa, give [\d.]+e\+0"):
        attrs.evolve(CONCRETE, strength=strength)


def test_a_part_must_be_an_instance_and_a_choice_known():
    with pytest.raises(sf.InputError, match="instance of a Material"):
        section(concrete="bilinear_concrete")
    with pytest.raises(sf.InputError, match='Did you mean "simple"'):
        wall(support="simpel")


def test_components_are_frozen_even_against_their_callers_arrays():
    thickness = np.array([0.2, 0.3])
    batch = section(thickness=thickness)
    thickness *= 2
    assert batch.thickness.tolist() == [0.2, 0.3]
    with pytest.raises(ValueError, match="read-only"):
        batch.thickness[0] = 1
    with pytest.raises(attrs.exceptions.FrozenInstanceError):
        batch.width = 2


def test_batches_compare_hash_and_pickle_by_value():
    batch = wall(length=[4, 8])
    assert pickle.loads(pickle.dumps(batch)) == batch != wall(length=[4, 9])
    assert len({batch, wall(length=np.array([4.0, 8.0])), wall()}) == 2


def test_arrays_that_do_not_broadcast_are_named():
    with pytest.raises(sf.InputError, match=r"section.thickness has shape \(2,\).*length.*\(3,\)"):
        wall(section=section(thickness=[0.2, 0.3]), length=[4, 5, 6])


def test_a_plain_float_field_is_a_validated_quantity():
    @sf.component()
    class Skewed(sf.Triangular):
        skew: float = -1.0

    assert Skewed(rate=1e3, skew=[1, 2]).skew.shape == (2,)
    with pytest.raises(sf.InputError, match="skew = nan"):
        Skewed(rate=1e3, skew=np.nan)


def test_replace_changes_linked_fields_together_and_leaves_the_original():
    original = wall()
    thin = sf.replace(original, {"section.thickness": 0.06, "section.axis_distance": 0.02})
    assert (thin.section.thickness, original.section.thickness) == (0.06, 0.2)


@pytest.mark.parametrize(
    ("path", "message"),
    [
        ("section.thikness", 'Did you mean "thickness"'),
        ("section.cover", "axis_distance"),
        ("length.value", "length has no fields"),
        ("section.concrete.strength", "^section.concrete.strength = 0.03: must be at least"),
    ],
)
def test_replace_explains_a_bad_path_or_value(path, message):
    with pytest.raises(sf.InputError, match=message):
        sf.replace(wall(), {path: 0.03})


@pytest.mark.parametrize(
    "error", [sf.InputError("is bad.", field="a", value=1, file="f"), sf.AnalysisError("x", wall=3)]
)
def test_errors_survive_the_trip_from_another_process(error):
    assert str(pickle.loads(pickle.dumps(error))) == str(error)


Bond = Literal["full", "none"]


@pytest.mark.parametrize("annotation", [Bond, Bond | None, "Bond", "Bond | None"])
def test_a_choice_takes_its_names_from_the_annotation(annotation):
    @sf.component()
    class Sleeve(sf.CebStrainRate):
        bond: annotation = sf.choice(default="full")
        later: "NotDefinedYet" = None  # noqa: F821

    assert Sleeve(bond="none").bond == "none"
    assert "bond : full, none, default full" in Sleeve.__doc__
    with pytest.raises(sf.InputError, match=r"bond.*not a known choice.*full"):
        Sleeve(bond="ful")


def test_a_choice_without_names_is_refused_when_it_is_declared():
    with pytest.raises(TypeError, match=r"Sleeve\.bond needs names"):

        @sf.component()
        class Sleeve(sf.CebStrainRate):
            bond: str = sf.choice()
