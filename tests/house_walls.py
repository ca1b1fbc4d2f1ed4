"""Seeded house walls from across practice, and the bound that statics puts on them."""

import numpy as np

import structfrag as sf
from tests.walls import CONCRETE, STEEL, SUPPORTS, section

CRACKING = sf.CrackingConcrete(
    strength=40e6, modulus=35e9, ultimate_strain=0.0035, density=2500,
    tensile_strength=3.5e6, softening_strain=3e-4,
)  # fmt: skip


def hardening_steel(tensile=540e6, rupture=0.05):
    ratio = (tensile - 500e6) / (200e9 * rupture - 500e6)
    return sf.replace(STEEL, {"ultimate_strain": rupture, "hardening_ratio": ratio})


def _concrete(kind, generator, size):
    strength = generator.uniform(20e6, 50e6, size)
    if kind == 0:
        return sf.replace(CONCRETE, {"strength": strength})
    if kind == 1:
        return sf.ConcreteGrade(grade="C30/37", strength=strength)
    if kind == 2:
        strains = {"peak_strain": 0.002, "ultimate_strain": 0.0035}
        return sf.ParabolaRectangle(strength=strength, exponent=1.7, density=2500, **strains)
    softening = {
        "tensile_strength": 0.3e6 * (strength / 1e6) ** (2 / 3),
        "softening_strain": generator.uniform(2e-4, 2e-3, size),
        "residual_ratio": generator.choice([1.0, 0.8], size),
    }
    return sf.replace(CRACKING, {"strength": strength, **softening})


def _distribution(kind, generator, length):
    low, high = (length * generator.uniform(*ends, len(length)) for ends in ((0.15, 0.5), (0.6, 1)))
    return [
        sf.UniformPressure(),
        sf.LinearPressure(),
        sf.PartialPressure(height=low),
        sf.LayeredPressure(height=low, powder_ratio=0.15),
        sf.PatchPressure(start=low, end=high),
        sf.PointLoad(position=low + 0.2 * length, extent=1.0),
        sf.TablePressure(positions=[0, 1, 1.9], intensities=[0.5, 1, 0.1]),
    ][kind]


def house_walls(group, size, model=sf.FibreBeam):
    """A batch and its distribution. Any 420 groups in a row hold every mix of the kinds."""
    generator = np.random.default_rng([15, group])
    length, ratio = generator.uniform(2, 6, size), np.exp(generator.uniform(-6.5, -4.2, size))
    thickness = np.maximum(generator.uniform(0.16, 0.4, size), length / 25)
    steel = [STEEL, "B500A", "B500C", hardening_steel(625e6), hardening_steel()][group % 5]
    shape = section(
        thickness=thickness,
        axis_distance=generator.uniform(0.03, 0.055, size),
        reinforcement_ratio=ratio,
        loaded_face_ratio=ratio * generator.choice([0.5, 1.0, 1.5], size),
        axial_load=generator.choice([0, 1], size) * generator.uniform(0.1e6, 1e6, size) * thickness,
        concrete=_concrete(group // 4 % 3 + (group % 3 == 0), generator, size),
        steel=steel,
    )
    member = model(section=shape, length=length, support=SUPPORTS[group % 4])
    return member, _distribution(group % 7, generator, length)


def plate(seed):
    """One wall and its distribution. Every third has openings."""
    strip, distribution = sf.one_wall(house_walls(seed, 1), 0)
    generator = np.random.default_rng([16, seed])
    length, breadth = strip.length, strip.length * generator.uniform(0.7, 2.5)
    left, right = generator.choice(["simple", "fixed", "free"], 2, p=[0.4, 0.45, 0.15])
    count = 0 if seed % 3 else generator.integers(1, 3)
    openings = [
        sf.Opening(
            left=breadth / count * (index + generator.uniform(0.1, 0.45)),
            width=breadth / count * generator.uniform(0.15, 0.45),
            bottom=length * generator.choice([0, generator.uniform(0.2, 0.4)], p=[0.25, 0.75]),
            height=length * generator.uniform(0.25, 0.5),
            load=generator.choice(["edges", "lost"], p=[0.7, 0.3]),
        )
        for index in range(count)
    ]
    if seed % 10 == 1:
        corner = {"left": 0.3 * breadth, "bottom": 0.4 * length}
        distribution = sf.RectangularPatch(**corner, width=0.6, height=0.4)
    fields = {"section": strip.section, "length": length, "support": strip.support}
    wall = sf.Plate(**fields, breadth=breadth, left=left, right=right, openings=openings)
    return wall, distribution


def side_view(seed):
    """One wall in plane stress, and its distribution."""
    strip, distribution = sf.one_wall(house_walls(seed, 1), 0)
    concrete = sf.one_wall(_concrete(3, np.random.default_rng([17, seed]), 1), 0)
    shape = sf.replace(strip.section, {"concrete": concrete})
    return sf.PlaneStress(section=shape, length=strip.length, support=strip.support), distribution


def collapse_load(member, distribution):
    """The least over all places of the hinge in the span, from the sections' greatest moments."""
    sagging, hogging = (
        each.moment_curvature(points=600).moment.max(axis=-1)[..., np.newaxis]
        for each in (member.section, member.section.reversed())
    )
    length = np.asarray(member.length)[..., np.newaxis]
    x, moment, root = _simple_moments(member, distribution)
    if member.support == "cantilever":
        return (hogging / (root * length**2))[..., 0]
    ends = {"simple": 0 * x, "propped": 1 - x, "fixed": 1 + 0 * x}[member.support]
    return ((sagging + hogging * ends) / (moment.clip(1e-12) * length**2)).min(axis=-1)


def keeps_to_statics(member, distribution, capacity):
    """The cap holds the result. The fibres pass it by little, unless the concrete cracks."""
    static = capacity.pressure if capacity.static_pressure is None else capacity.static_pressure
    bound = collapse_load(member, distribution)
    most = 1.25 if isinstance(member.section.concrete, sf.CrackingConcrete) else 1.03
    return np.all(static <= 1.02 * bound) and np.all(capacity.uncapped_pressure <= most * bound)


def _simple_moments(member, distribution):
    found = []
    for index in range(np.size(member.length)):
        length, spread = sf.one_wall((np.atleast_1d(member.length), distribution), index)
        edges = np.clip(np.ravel(spread.edges(length)), 0, 1)
        x = np.sort(np.concatenate([np.linspace(0, 1, 1001), edges]))
        middle = (x[1:] + x[:-1]) / 2
        force = spread.intensity(middle, length) * np.diff(x)
        passed, lever = (np.concatenate([[0], np.cumsum(f)]) for f in (force, force * middle))
        found.append((x, (passed[-1] - lever[-1] - passed) * x + lever, lever[-1:]))
    return (np.array(each) for each in zip(*found, strict=True))
