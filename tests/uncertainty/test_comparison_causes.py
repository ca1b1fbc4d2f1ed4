"""The figures with which a comparison explains itself, against closed forms."""

import numpy as np
import pytest

import structfrag as sf
from structfrag.uncertainty.behaviour import behaviour_of, differing
from tests.walls import STEEL, section, wall

# Two flanges of hardening steel have a bilinear moment-curvature curve, the same both ways.
AREA, LEVER, SPAN, HARDENING = 1e-3, 0.2, 6.0, 0.05
FLANGE = sf.replace(STEEL, {"hardening_ratio": HARDENING})
WEB = sf.LinearElastic(modulus=1e6, ultimate_strain=0.5, density=2000)
SANDWICH = sf.LayeredSection(
    width=1,
    layers={"web": sf.Slice(material=WEB, width=1, thickness=0.22)},
    bars={
        "near": sf.BarRow(material=FLANGE, area=AREA, depth=0.01),
        "far": sf.BarRow(material=FLANGE, area=AREA, depth=0.21),
    },
)
RIGIDITY = 200e9 * AREA * LEVER**2 / 2
YIELD_MOMENT = 500e6 * AREA * LEVER
ULTIMATE_MOMENT = YIELD_MOMENT * (1 + 3 * HARDENING)
PERIOD = 2 / np.pi * SPAN**2 * np.sqrt(SANDWICH.mass_per_length() / RIGIDITY)


def behaviour(model, load=sf.Static(), **fields):  # noqa: B008
    member = model(section=SANDWICH, length=SPAN, **fields)
    pulse = sf.Triangular(peak=1.0, duration=1.0, distribution=load.distribution)
    period = member.response(pulse, points=2, until=1e-6).period
    curve = member.pushover(load)
    return behaviour_of(member, load, curve, period=period, peak=1e4, half_capacity=5e3)


@pytest.mark.parametrize(("model", "factor"), [(sf.Sdof, 0.78), (sf.FibreBeam, 76.8 / np.pi**4)])
def test_the_stiffness_and_the_mass_factor_of_a_simple_span(model, factor):
    found = behaviour(model)
    assert found.stiffness == pytest.approx(384 * RIGIDITY / (5 * SPAN**4), rel=2e-3)
    assert found.mass_factor == pytest.approx(factor, rel=2e-3)
    assert found.period == pytest.approx(PERIOD, rel=0.01)


def test_the_mass_factor_under_a_point_load():
    load = sf.Static(distribution=sf.PointLoad(position=3, extent=0.02))
    assert behaviour(sf.FibreBeam, load).mass_factor == pytest.approx(48 / np.pi**4, rel=5e-3)


@pytest.mark.parametrize("model", [sf.Sdof, sf.FibreBeam])
def test_the_hinges_of_a_propped_span(model):
    foot, span = _hinges(model)
    assert foot.position == 0
    assert foot.pressure == pytest.approx(8 * YIELD_MOMENT / SPAN**2, rel=0.02)
    assert span.position == pytest.approx((2 - np.sqrt(2)) * SPAN, rel=0.02)
    assert span.pressure == pytest.approx((6 + 4 * np.sqrt(2)) * YIELD_MOMENT / SPAN**2, rel=0.02)


def _hinges(model):
    ductile = {"hardening_ratio": 1e-4, "ultimate_strain": 0.05}
    changes = {f"bars.{row}.material.{k}": v for row in ("near", "far") for k, v in ductile.items()}
    member = model(section=sf.replace(SANDWICH, changes), length=SPAN, support="propped")
    return sorted(member.plastic_hinges(sf.UniformPressure()), key=lambda hinge: hinge.pressure)


@pytest.mark.parametrize("model", [sf.Sdof, sf.FibreBeam])
def test_the_hinge_of_a_cantilever(model):
    (hinge,) = behaviour(model, support="cantilever").hinges
    assert hinge.position == 0
    assert hinge.pressure == pytest.approx(2 * YIELD_MOMENT / SPAN**2, rel=0.01)


def test_a_parabola_of_plastic_curvature_is_a_hinge_two_thirds_as_long():
    (hinge,) = behaviour(sf.FibreBeam, averaging_length=0).hinges
    yielded = SPAN * np.sqrt(1 - YIELD_MOMENT / ULTIMATE_MOMENT)
    assert (hinge.position, hinge.length) == pytest.approx((3, 2 / 3 * yielded), rel=0.01)
    assert hinge.pressure == pytest.approx(8 * YIELD_MOMENT / SPAN**2, rel=5e-3)
    assert behaviour(sf.Sdof, hinge_length=0.4).hinges[0].length == 0.4


def test_the_higher_modes_of_a_simple_span():
    # Mode n carries 8 / (n π)² of the load, and a triangle bends by 6 peaks per duration.
    load = sf.Triangular(duration=PERIOD / 5)
    n = np.arange(3, 99, 2)
    exact = np.sum(8 / (n * np.pi) ** 2 * 6 * 5 / (2 * np.pi * n**2))
    assert behaviour(sf.FibreBeam, load).higher_modes == pytest.approx(exact, rel=0.01)
    assert behaviour(sf.Sdof, load).higher_modes == 0


def test_hinges_that_form_together_have_no_order():
    def hinges(*pairs):
        found = [sf.members.Hinge(position=x, pressure=p, length=0.3) for x, p in pairs]
        return sf.uncertainty.Behaviour(hinges=found)

    usual = hinges((0, 100), (4, 100.5), (2, 130))
    assert differing(hinges((4, 100), (0, 100.5), (2, 130)), usual, 4) == []
    assert differing(hinges((2, 90), (0, 100), (4, 100)), usual, 4) == ["order of hinges"]
    assert differing(hinges((0, 100), (4, 100), (2.5, 130)), usual, 4) == ["place of hinges"]


def test_each_changed_figure_is_named_as_the_cause():
    members = {
        "base": wall(),
        "short": wall(hinge_length=0.2),
        "heavy": wall(elastic_mass_factor=1.2),
        "weak": wall(section=section(reinforcement_ratio=0.0039)),
    }
    models = sf.compare(members, sf.Triangular(duration=0.1)).models
    assert models["short"].causes == {
        "displacement": ["hinge length"],
        "capacity": ["hinge length"],
    }
    assert models["heavy"].causes == {"capacity": ["period", "mass factor"]}
    assert models["weak"].causes["pressure"] == ["static strength"]


def test_borrowed_shear_forces_are_not_shown_as_agreeing():
    stocky = section(reinforcement_ratio=0.015)
    members = [
        wall(m, section=stocky, length=1.5, shear="ec2_2004") for m in (sf.Sdof, sf.YieldLine)
    ]
    comparison = sf.compare(members)
    assert comparison.summary()["models"]["yield_line"]["borrows_shear"]
    assert comparison.models["yield_line"].causes["pressure"] == ["borrowed shear"]
    shown = [row[2] for row in comparison.tables()[0].rows if row[0] == "  against sdof"]
    assert (shown[0], shown[-1]) == ("-", "borrowed")
    assert "yield_line" not in comparison.findings()[0].text
