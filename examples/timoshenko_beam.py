"""A wall that deforms in shear as well as in bending, on the finite-element solver of structfrag.

Each element has a cubic deflection, and a constant shear strain that is an unknown of its own.
It cannot lock, because it is an Euler-Bernoulli element when that strain is zero.
"""

from pathlib import Path

import attrs
import numpy as np
from numpy.polynomial.polynomial import polyder, polyval
from scipy.integrate import cumulative_trapezoid

import structfrag as sf

# An element has u, w and the rotation at its foot, its shear strain, and the same at its head.
BAND = 7
AXIAL, SHEAR = np.eye(BAND)[[0, 4]], np.eye(BAND)[3]
# These are Hermite's cubics, with a row for each power. A slope is a rotation plus the shear.
CUBICS = np.array([[1, 0, 0, 0], [0, 1, 0, 0], [-3, -2, 3, -1], [2, 1, -2, 1]])
SHAPES = CUBICS @ (np.eye(BAND)[[1, 2, 5, 6]] + np.outer([0, 1, 0, 1], SHEAR))
GAUSS = 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)


def deflection(share, size, order=0):
    """Return a derivative of the deflection under each unknown, at a share of an element."""
    size = size[..., np.newaxis]
    shapes = polyval(share[..., np.newaxis], polyder(SHAPES, order), tensor=False)
    return shapes * size ** (np.array([0, 0, 1, 1, 0, 0, 1]) - order)


def graded(places, elements):
    """Return nodes from 0 to 1 that crowd at the places where a plastic hinge may form."""
    fine = np.linspace(0, 1, 2001)
    distance = np.abs(fine[:, np.newaxis] - np.array(places)).min(axis=1)
    crowding = cumulative_trapezoid((distance + 0.002) ** -0.5, initial=0)
    return np.interp(np.linspace(0, crowding[-1], elements + 1), crowding, fine)


@attrs.frozen(kw_only=True, eq=False)
class TimoshenkoMesh(sf.mechanics.BeamStructure):
    """The fibre sections resist stretching and bending, and the shear is linear elastic."""

    bending: sf.mechanics.Cells
    shearing: sf.mechanics.Cells
    shear_stiffness: float
    mass: np.ndarray

    def strained_by(self, displacement):
        return self.bending.strains(displacement)

    def assemble(self, displacement, sums):
        force, stiffness = np.zeros(self.load.shape), np.zeros(self.mass.shape)
        self.bending.add_forces(sums[:, :2], force)
        self.bending.add_stiffness(sums[:, [[2, 3], [3, 4]]], stiffness)
        strain = self.shearing.strains(displacement)
        self.shearing.add_forces(self.shear_stiffness * strain, force)
        self.shearing.add_stiffness(np.full_like(strain[:, None], self.shear_stiffness), stiffness)
        return force, stiffness

    def lateral(self):
        return np.arange(1, self.load.shape[1], 4)

    def mass_matrix(self):
        return self.mass


@sf.component("timoshenko")
class Timoshenko(sf.members.BeamMember):
    """The wall is a Timoshenko beam with fibre sections and a constant shear stiffness."""

    elements: int = sf.count(at_least=4, at_most=400, default=60, doc="Number of elements.")
    shear_modulus: float = sf.quantity("Pa", default=3e9, doc="Shear modulus after cracking.")

    def shear_stiffness(self):
        """Return the shear force for a unit shear strain, with the factor of a rectangle."""
        return 5 / 6 * self.shear_modulus * sum(part.area for part in self.section.parts())

    def mesh(self, distribution, walls):
        nodes = self.length * graded([0, 1, *distribution.edges(self.length)], self.elements)
        sizes, count = np.diff(nodes), 4 * self.elements + 3
        unknowns = 4 * np.arange(self.elements)[:, np.newaxis] + np.arange(BAND)
        weights = np.outer(sizes, [0.5, 0.5])
        shape, slope, bend = (deflection(GAUSS, sizes[:, np.newaxis], n) for n in range(3))
        stretch = np.broadcast_to((AXIAL[1] - AXIAL[0]) / sizes[:, None, None], shape.shape)

        def cells(*strains):
            return sf.mechanics.Cells(np.stack(strains, axis=2), weights, unknowns)

        def matrix(operator, factor):
            result = np.zeros((1, count, BAND))
            cells(operator).add_stiffness(np.full((1, 1, 1, weights.size), factor), result)
            return result

        def nodal(position, force):
            element = np.searchsorted(nodes[1:-1], position)
            shapes = deflection((position - nodes[element]) / sizes[element], sizes[element])
            forces = force[:, np.newaxis] * shapes
            return np.bincount(unknowns[element].ravel(), forces.ravel(), count)[np.newaxis]

        section, edges = self.section, sf.members.geometry_of(self).edges
        foot = {"simple": [0, 1], "fixed": [0, 1, 2]}[edges["bottom"]]
        head = {"free": [], "simple": [count - 2], "fixed": [count - 2, count - 1]}[edges["top"]]
        load = sf.mechanics.point_forces(distribution, nodes)
        gauge = self.length if edges["top"] == "free" else self.length / 2
        density, thickness = section.mass_per_length(), max(max(p.edges) for p in section.parts())
        # The rotary and the axial inertia give every unknown some mass.
        mass = matrix(shape, density) + matrix(slope - SHEAR, density * thickness**2 / 12)
        mass += matrix(np.broadcast_to(np.c_[1 - GAUSS, GAUSS] @ AXIAL, shape.shape), density)
        return TimoshenkoMesh(
            sections=self.sections_along(weights.ravel()),
            load=nodal(load.position, section.width * load.force),
            held=np.isin(np.arange(count), foot + head)[np.newaxis],
            probe=nodal(np.array([gauge]), np.ones(1)),
            axial_forces=-section.axial_load * np.eye(1, count, count - 3),
            geometric_stiffness=matrix(slope, -section.axial_load),
            bending=cells(stretch, -bend),
            shearing=cells(np.broadcast_to(SHEAR, shape.shape)),
            shear_stiffness=self.shear_stiffness(),
            mass=mass,
        )

    def elastic_forces(self, actions):
        limits = self.section.limits()
        cracked = limits.yield_moment / limits.yield_curvature
        ratio = cracked / (self.shear_stiffness() * self.length**2)
        # A moment at one end shears the whole span, which turns the two ends in opposite senses.
        flexibility = ratio * np.array([[1, -1], [-1, 1]])
        return sf.members.elastic_strip(self, actions, flexibility=flexibility)


if __name__ == "__main__":
    house = sf.read_case(Path(__file__).with_name("house_wall.toml")).member
    wall = Timoshenko(section=house.section, length=3, support="propped")
    pulse = sf.loads.Triangular(peak=40e3, duration=0.1)
    check = sf.Check(pressure=20e3, concrete_factor=1.2, steel_factor=1, load_factor=1)
    beam = sf.members.FibreBeam(section=house.section, length=3, support="propped")
    compared = sf.uncertainty.compare([beam, wall]).models["timoshenko"]
    print(round(wall.pushover().pressure.max(), -2))  # 64200.0
    print(round(wall.response(pulse).peak_displacement, 4))  # 0.0089
    print(check.of(wall, sf.loads.Static()).verdict)  # pass
    print(round(compared.displacement_difference, 3))  # 0.002
