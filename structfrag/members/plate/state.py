"""Turns the unknowns of a plate into maps of the whole wall."""

import numpy as np

from structfrag.core.arrays import FloatArray
from structfrag.mechanics.finite_elements.rotating_crack import principal
from structfrag.mechanics.finite_elements.supported import MeshState
from structfrag.mechanics.meshes.layout import ACROSS, UP
from structfrag.mechanics.meshes.lines import extrapolation, folded, interpolation
from structfrag.members.plate.results import PlateState
from structfrag.members.plate.sheet import Sheet

_PIXELS = 80, 60


def plate_state(sheet: Sheet, state: MeshState) -> PlateState:
    """The maps of deflection, moments, strains and cracks of one wall."""
    mesh = sheet.mesh
    deformation, sums = state.deformation, state.sums
    places, inside, to_the_edges, signs = [], [], [], []
    for splines, pixels in zip(mesh.splines, _PIXELS, strict=True):
        side = splines.side
        places.append(at := (np.arange(pixels) + 0.5) / pixels * side.length)
        meshed = folded(at, side.length, is_mirrored=side.is_mirrored)
        inside.append(interpolation(meshed, splines.points.ravel()))
        to_the_edges.append(extrapolation(meshed, splines.points.ravel()))
        signs.append(np.where(meshed == at, 1.0, -1.0))
    solid = mesh.layout.is_solid(*places)
    twist = np.outer(signs[UP], signs[ACROSS])

    def mapped(values: FloatArray, onto: list[FloatArray] = inside) -> FloatArray:
        coverage = (onto[UP] @ mesh.solid @ onto[ACROSS].T).clip(1e-12)
        return np.asarray(solid * (onto[UP] @ mesh.on_grid(values) @ onto[ACROSS].T) / coverage)

    def bar_strain(way: int) -> FloatArray:
        rows = strains[:, np.equal(sheet.ultimate.ways, way), 0]
        return mapped(rows.max(axis=1) if rows.size else 0 * strains[:, 0, 0])

    strains = mesh.off_grid(sheet.ultimate.means(deformation, mesh))
    half = sheet.sections.ultimate_states.half_depth[0]
    faces = mapped(
        np.stack([deformation[:, :3] + z * deformation[:, 3:] for z in (-half, half)], 1)
    )
    faces[:, :, 2] *= twist
    values, turn = (
        each.reshape(1, 2, 2, *solid.shape) for each in principal(faces.reshape(1, 2, 3, -1))
    )
    return PlateState(
        pressure=state.pressure,
        x=places[ACROSS][np.newaxis],
        y=places[UP][np.newaxis],
        solid=solid[np.newaxis],
        deflection=solid * mesh.deflection(state.displacement, *places),
        moment_across=mapped(sums[:, 3], to_the_edges),
        moment_up=mapped(sums[:, 4], to_the_edges),
        moment_twisting=twist * mapped(sums[:, 5], to_the_edges),
        bar_strain_across=bar_strain(ACROSS),
        bar_strain_up=bar_strain(UP),
        crack_strain=values[:, :, 0],
        crack_angle=(np.arctan2(turn[:, :, 1], turn[:, :, 0]) + np.pi) / 2,
    )
