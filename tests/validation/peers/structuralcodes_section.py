"""A reinforced rectangle in structuralcodes, which works in N and mm."""

import numpy as np
from structuralcodes.geometry import RectangularGeometry, add_reinforcement
from structuralcodes.materials.basic import GenericMaterial
from structuralcodes.materials.constitutive_laws import BilinearCompression, ElasticPlastic
from structuralcodes.sections import BeamSection


def same_wall_in(section, **options):
    concrete, steel = section.concrete, section.steel
    crushing = BilinearCompression(
        concrete.strength / 1e6, concrete.strength / concrete.modulus, concrete.ultimate_strain
    )
    yielding = ElasticPlastic(
        steel.modulus / 1e6, steel.strength / 1e6, eps_su=steel.ultimate_strain
    )
    width, thickness = 1e3 * section.width, 1e3 * section.thickness
    geometry = RectangularGeometry(width, thickness, GenericMaterial(2500, crushing), concrete=True)
    lever = thickness / 2 - 1e3 * section.axis_distance
    for ratio, height in (
        (section.reinforcement_ratio, -lever),
        (section.loaded_face_ratio, lever),
    ):
        if ratio:
            diameter = np.sqrt(4 * ratio * width * thickness / np.pi)
            bar = GenericMaterial(7500, yielding)
            geometry = add_reinforcement(geometry, (0, height), diameter, bar)
    return BeamSection(geometry, **options)


def ultimate_point(twin, axial_load=0.0):
    """Moment and curvature in SI."""
    result = twin.section_calculator.calculate_bending_strength(n=-axial_load)
    return abs(result.m_y) / 1e3, abs(result.chi_y) * 1e3
