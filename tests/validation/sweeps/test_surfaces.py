"""Hundreds of seeded plates and plane-stress walls, with no settings; and their meshes."""

import numpy as np
import pytest

import structfrag as sf
from structfrag.members.other_models import same_wall_in
from structfrag.validation.surfaces import REINFORCED, TALK_CONCRETE, reinforced_plate
from tests.house_walls import collapse_load, plate, side_view
from tests.plates import chalet
from tests.validation.sweeps.size import only_in_full, sized
from tests.walls import SUPPORTS, elastic_beam, house, section

WEAK_LINTEL = 138


def test_the_wall_whose_lintel_cannot_carry_the_roof_is_refused():
    wall, _ = plate(WEAK_LINTEL)
    window, shape = wall.openings["1"], wall.section
    depth = wall.length - window.bottom - window.height
    area = (shape.reinforcement_ratio + shape.loaded_face_ratio) * shape.thickness * depth
    # Even with all its bars yielding about the far edge, the lintel is weaker than q L² / 12.
    assert area * shape.steel.strength * depth / 2 < shape.axial_load * window.width**2 / 12
    with pytest.raises(sf.AnalysisError, match="lintel"):
        wall.pushover()


@pytest.mark.parametrize("first", range(0, sized(310, 10), 10))
def test_plates_converge(first):
    for seed in range(first, first + 10):
        wall, distribution = plate(seed)
        if seed == WEAK_LINTEL:
            continue
        curve = wall.pushover(sf.Static(distribution=distribution))
        assert 0 < curve.pressure.max() <= min(curve.modes.values()), seed


@pytest.mark.parametrize("seed", sized(range(100), [0, 3]))
def test_plane_stress_walls_converge_and_none_beats_statics(seed):
    wall, distribution = side_view(seed)
    capacity = wall.capacity(sf.Static(distribution=distribution))
    statics = collapse_load(wall, distribution).item()
    ratio, free = capacity.pressure / statics, capacity.uncapped_pressure / statics
    print(f"plane stress {seed}: {ratio:.3f} of statics, {free:.3f} free, {capacity.governed_by}")
    assert 0.2 < ratio < 1.02
    assert ratio <= free


def changes_when_halved(wall, elements, load=None):
    usual, fine = (each.capacity(load) for each in (wall, sf.replace(wall, {"elements": elements})))
    found = usual.pressure / fine.pressure - 1, usual.modes["bending"] / fine.modes["bending"] - 1
    print(f"halved: {found[0]:+.2%} by {fine.governed_by}, {found[1]:+.2%} in bending")
    return np.abs(found)


@pytest.mark.parametrize("name", sized([*REINFORCED, "chalet"], ["Simple"]))
def test_half_the_cell_size_hardly_moves_a_reference_plate(name):
    wall = chalet() if name == "chalet" else reinforced_plate(name)
    assert changes_when_halved(wall, 800).max() < 0.03


TOO_LOW_IN_SHEAR = {
    0: "Its utilisation stays within 1 % of one from 107 to 114 kPa, as its fixed edge yields.",
    21: "Its load lies partly on a window, and its shear capacity is 4.6 % too low.",
}


def marks_of(seed):
    reason = TOO_LOW_IN_SHEAR.get(seed)
    return [pytest.mark.xfail(strict=True, reason=reason)] if reason else []


@pytest.mark.parametrize(
    "seed", [pytest.param(seed, marks=marks_of(seed)) for seed in sized(range(40), [2])]
)
def test_half_the_cell_size_hardly_moves_a_seeded_plate(seed):
    wall, distribution = plate(seed)
    assert changes_when_halved(wall, 800, sf.Static(distribution=distribution)).max() < 0.03


@pytest.mark.parametrize("support", sized(SUPPORTS, ["simple"]))
@pytest.mark.parametrize("name", sized(["paper", "house"], ["house"]))
def test_half_the_cell_size_hardly_moves_a_plane_stress_wall(name, support):
    wall = house(sf.PlaneStress, support=support, concrete=TALK_CONCRETE)
    if name == "paper":
        shape = section(concrete=TALK_CONCRETE, loaded_face_ratio=0.004 * (support != "simple"))
        wall = sf.replace(wall, {"section": shape, "length": 3 if support == "cantilever" else 8})
    assert changes_when_halved(wall, 160).max() < 0.03


@pytest.mark.parametrize("support", sized(["simple", "fixed"], ["simple"]))
@pytest.mark.parametrize("slenderness", sized([20, 12, 8, 5, 3], [12]))
def test_where_plane_sections_part_from_plane_stress(slenderness, support):
    shape = {"length": 0.25 * slenderness, "support": support}
    slab = sf.replace(elastic_beam().section, {"thickness": 0.25})
    elastic = sf.PlaneStress(
        section=slab, limit_state=sf.Deflection(limit=1e-5), **shape
    ).capacity()
    bending = (
        {"simple": 5, "fixed": 1}[support] / 384 * shape["length"] ** 4 / (30e9 * 0.25**3 / 12)
    )
    ratios = [elastic.displacement / elastic.pressure / bending]
    for steel in (0.004, 0.012):
        own = {**shape, "reinforcement_ratio": steel, "loaded_face_ratio": steel}
        side = house(sf.PlaneStress, concrete=TALK_CONCRETE, **own).capacity()
        beam = house(sf.FibreBeam, member={"shear": "ec2_2023"}, **own).capacity()
        ratios += [side.pressure / beam.modes["bending"], side.pressure / beam.modes["shear"]]
    print(f"{support}, span over thickness {slenderness}:", np.round(ratios, 2))
    assert abs(ratios[1] - 1) < 0.05 if slenderness >= 12 else max(ratios[1::2]) < 1.05


@only_in_full("it checks the worst of 154 walls, which a warning quotes.")
def test_how_far_the_yield_lines_are_from_the_plate():
    ratios = {True: [], False: []}
    for seed in range(300):
        wall, distribution = plate(seed)
        if wall.openings or isinstance(distribution, sf.RectangularPatch | sf.PointLoad):
            continue
        wall = sf.replace(wall, {"section.axial_load": 0, "shear": "none"})
        load = sf.Static(distribution=distribution)
        own, theirs = (each.capacity(load) for each in (wall, same_wall_in(wall, sf.TwoWayWall)))
        ratios[np.any(wall.section.steel.limits().ultimate_tension <= 0.01).item()].append(
            theirs.pressure / own.pressure
        )
    for brittle, found in ratios.items():
        print(f"1 % steel {brittle}: {len(found)} walls", np.quantile(found, [0, 0.5, 1]).round(2))
    least = 1 / max(ratios[True] + ratios[False])
    assert any(f"as little as {100 * least:.0f} %" in text for text in theirs.warnings)
