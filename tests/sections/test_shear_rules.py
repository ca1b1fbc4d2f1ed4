"""Each rule against its clauses, written out in N and mm. The peer tests add structuralcodes."""

import itertools
import math

import numpy as np
import pytest

import structfrag as sf
from structfrag import testing
from tests.walls import CONCRETE, STEEL, section


def ec2_2004(b, h, d, steel, fc, axial, factor, **_):
    k = min(1 + math.sqrt(200 / d), 2)
    main = 0.18 / factor * k * (100 * min(steel / (b * d), 0.02) * fc) ** (1 / 3)
    prestress = min(axial / (b * h), 0.2 * fc / factor)
    return (max(main, 0.035 * k**1.5 * fc**0.5) + 0.15 * prestress) * b * d


def ec2_2023(b, d, steel, fc, axial, factor, shear, moment, fy, **_):
    grain = min(16 + 16 * min(60 / fc, 1) ** 2, 40)
    span = max(moment / shear, d)
    depth = min(d, math.sqrt(span * d / 4)) * max(1 - axial / shear * d / (3 * span), 0.1)
    main = 0.66 / factor * (100 * steel / (b * d) * fc * grain / depth) ** (1 / 3)
    return max(main, 11 / factor * math.sqrt(fc / fy * grain / d)) * b * 0.9 * d


def mc2010(b, h, d, steel, fc, axial, factor, shear, moment, **_):
    z, off_centre = 0.9 * d, h / 2 - 0.55 * d
    strain = max((moment / z + shear - axial * (0.5 + off_centre / z)) / (2 * 200e3 * steel), 0)
    size = 1300 / (1000 + max(32 / (16 + (0 if fc > 70 else 16)), 0.75) * z)
    return 0.4 / (1 + 1500 * strain) * size * min(math.sqrt(fc), 8) / factor * z * b


MODELS = {ec2_2004: sf.ShearEc2004(), ec2_2023: sf.ShearEc2023(), mc2010: sf.ShearMc2010()}


def specimens():
    """Thin and thick, light and heavy, weak and strong, with every branch of each rule."""
    shapes = [(0.16, 0.001, 25), (0.25, 0.004, 30), (0.7, 0.025, 80), (0.4, 0.01, 65)]
    for (h, ratio, fc), stress, hogging, factor, span in itertools.product(
        shapes, [0, 1, 9], [False, True], [1, 1.5], [0.05, 0.6, 4]
    ):
        shape = section(
            width=0.8,
            thickness=h,
            reinforcement_ratio=ratio,
            loaded_face_ratio=ratio / 2,
            axial_load=stress * 1e6 * 0.8 * h,
            concrete=sf.replace(CONCRETE, {"strength": fc * 1e6}),
        )
        design = sf.DesignResistance(concrete_factor=factor, steel_factor=1.15)
        b, depth = 800, 1e3 * h
        given = {"b": b, "h": depth, "d": depth - 40, "fc": fc, "fy": 500 / 1.15, "factor": factor}
        given |= {"steel": ratio * b * depth / (1 + hogging), "axial": stress * b * depth}
        yield shape.under(design).web(factor, 1, hogging=hogging), span, given


@pytest.mark.parametrize("clauses", MODELS)
def test_the_force_at_failure_meets_the_resistance_that_the_clauses_give_under_it(clauses):
    for web, span, given in specimens():
        force = MODELS[clauses].resistance(web, np.array([span])).item()
        assert clauses(shear=force, moment=force * span * 1e3, **given) == pytest.approx(force)


@pytest.mark.parametrize("model", [*MODELS.values(), sf.SectionShear(), sf.NoShear()], ids=type)
def test_a_built_in_rule_conforms(model):
    assert testing.check_shear_model(model, section(loaded_face_ratio=0.004)) is None


def test_a_rule_that_forgets_the_partial_factor_does_not():
    @sf.component()
    class Careless(sf.ShearModel):
        def resistance(self, web, shear_span):
            return 0.6e6 * web.width * web.depth

    with pytest.raises(testing.ConformanceError, match="partial factor"):
        testing.check_shear_model(Careless(), section())


def layered(widths, thicknesses, bars):
    layers = {
        str(i): sf.Slice(material=CONCRETE, width=width, thickness=thickness)
        for i, (width, thickness) in enumerate(zip(widths, thicknesses, strict=True))
    }
    rows = {str(i): sf.BarRow(material=STEEL, area=a, depth=d) for i, (a, d) in enumerate(bars)}
    return sf.LayeredSection(width=1, layers=layers, bars=rows)


def test_a_rib_carries_the_shear_and_two_rows_act_at_their_centroid():
    rib = layered([1, 0.2], [0.1, 0.4], [(6e-4, 0.45), (3e-4, 0.39)])
    expected = ec2_2004(b=200, h=500, d=430, steel=900, fc=30, axial=0, factor=1)
    assert rib.shear_resistance() == pytest.approx(expected)


def test_the_resistance_of_a_circle_converges_as_it_is_sliced():
    def resistance(slices):
        middle = (np.arange(slices) + 0.5) / slices / 2
        widths = 2 * np.sqrt(middle * (0.5 - middle))
        return layered(widths, [0.5 / slices] * slices, [(1e-3, 0.45)]).shear_resistance()

    chord = 2 * math.sqrt(45 * 455)
    exact = ec2_2004(b=chord, h=500, d=450, steel=1000, fc=30, axial=0, factor=1)
    errors = [abs(resistance(slices) / exact - 1) for slices in (20, 200, 1000)]
    assert errors[0] < 0.1
    assert errors[2] < errors[1] < 0.01


def test_a_subclass_of_bars_counts_as_reinforcement():
    class Strand(sf.Bars):
        pass

    @sf.component()
    class Stranded(sf.Section):
        def parts(self):
            layer, bars = section().parts()
            return [layer, Strand(name="steel", material=STEEL, area=bars.area, depth=bars.depth)]

    own = Stranded(width=section().width).shear_resistance()
    assert own == pytest.approx(section().shear_resistance())
