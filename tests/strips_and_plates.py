"""Seeded walls, each checked as a strip and as a plate that continues sideways."""

import attrs
import numpy as np

import structfrag as sf
from structfrag.mechanics.elastic import panel
from tests.checked_walls import bars
from tests.section_checks import utilisations, verified

SUPPORTS = "simple", "fixed", "propped", "cantilever"
RULES = None, "ec2_2004", "ec2_2023", "mc2010", None


def strip_over_plate(seed, monkeypatch):
    """The strip's utilisation in each mode, over that of the middle of a long plate."""
    random = np.random.default_rng([seed, 41])
    length = random.uniform(2, 4)
    section = bars(
        thickness=random.uniform(0.18, 0.4),
        diameter=random.choice([0.01, 0.014, 0.02]),
        loaded_face_diameter=random.choice([0.01, 0.014, 0.02]),
        axial_load=random.choice([0, 100e3, 600e3]),
    )
    keys = {"section": section, "length": length, "support": SUPPORTS[seed % 4]}
    keys["shear"] = RULES[seed % 5]
    flow = sf.AvalanchePressure(
        snow_depth=random.choice([0, random.uniform(0, 0.7 * length)]),
        flow_depth=random.uniform(0.1, length),
        run_up=random.uniform(0, 1),
    )
    pressure = np.exp(random.uniform(np.log(2e3), np.log(60e3)))
    impact = sf.TrunkImpact(force=random.uniform(30e3, 250e3), size=random.uniform(0.1, 0.8))
    given = attrs.evolve(impact, width=random.choice([None, impact.size + length / 2, 10.0]))
    strip = utilisations(verified(sf.Sdof(**keys), flow, pressure, given))

    middle = length * (4 if keys["support"] == "cantilever" else 2.5)
    anywhere = panel.places_on_a_panel

    def in_the_middle(*arguments):
        places = anywhere(*arguments)
        kept = np.abs(places.centres[:, 0] - middle) < 1e-6
        return attrs.evolve(places, **{k: v[kept] for k, v in attrs.asdict(places).items()})

    with monkeypatch.context() as patch:
        patch.setattr(panel, "places_on_a_panel", in_the_middle)
        wall = sf.Plate(**keys, breadth=2 * middle, left="free", right="free")
        plate = utilisations(verified(wall, flow, pressure, impact))
    return {mode: strip[mode] / plate[mode] for mode in plate}
