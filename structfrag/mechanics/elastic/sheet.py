"""An uncracked, isotropic plate with Poisson's ratio zero, solved for many loads at once.

Its moments and reactions do not depend on its stiffness, which is therefore one.
"""

from itertools import pairwise
from typing import Any

import attrs
import numpy as np
import scipy

from structfrag.core.arrays import BoolArray, FloatArray
from structfrag.mechanics.elastic.sections import FEWEST_CELLS, Axis, Sections
from structfrag.mechanics.meshes.cells import HELD
from structfrag.mechanics.meshes.layout import ACROSS, UP, Layout
from structfrag.mechanics.meshes.lines import graded_cuts
from structfrag.mechanics.meshes.plate import TETHER
from structfrag.mechanics.meshes.plate_loads import FaceForces, axial_edge_forces
from structfrag.mechanics.meshes.splines import Splines

# Along the span. Between these, a cell is at most three quarters of the thickness long.
_FEWEST_CELLS, _MOST_CELLS, _CELL = 16.0, 40.0, 0.75
# The cell at an edge of the wall or of an opening over the usual one, and how fast cells grow.
_AT_AN_EDGE, _GROWTH = 0.05, 0.6
_FEW_OPENINGS = 3
# In m. No cell is made shorter than this only to give a stretch its fewest cells.
_SHORTEST_CELL = 0.01
# In thicknesses. The forces of a section are those of a zone that is so wide.
_ZONE = 0.15
_MODULI = np.array([1.0, 1.0, 0.5])


class ElasticSheet:
    """A grid has a row for each Gauss point up the wall, and a column for each one across it.

    Loads and deflections are given by their coefficients, with a row for each spline up the wall.
    """

    def __init__(self, layout: Layout, span: float, thickness: float) -> None:
        across, up = (attrs.evolve(side, is_mirrored=False) for side in layout.sides)
        layout = attrs.evolve(layout, sides=(across, up))
        size = span / float(np.clip(span / (_CELL * thickness), _FEWEST_CELLS, _MOST_CELLS))
        self.layout, self.zone = layout, _ZONE * thickness
        self.splines = x, y = _splines(layout, ACROSS, size), _splines(layout, UP, size)
        self.solid = layout.is_solid(x.points.ravel(), y.points.ravel())
        self._axes = Axis(x), Axis(y)
        self._x, self._y = (axis.values for axis in self._axes)
        self._areas = np.outer(y.weights, x.weights) * self.solid
        bends = [_products(self._y[j], self._x[i]) for i, j in ((2, 0), (0, 2), (1, 1))]
        matrix = self._stiffness(scipy.sparse.vstack([bends[0], bends[1], 2 * bends[2]]))
        self._free = np.outer(y.deflection != HELD, x.deflection != HELD)
        self._free &= matrix.diagonal().reshape(self._free.shape) > 0
        self._bending = _factorised(matrix, self._free.ravel())

    def coefficients(self, load: FaceForces) -> FloatArray:
        """The force on each product of two splines."""
        x, y = self.splines
        return np.asarray(y.cubic(load.y).T @ load.forces @ x.cubic(load.x))

    def squares(self, start: FloatArray, end: FloatArray) -> FloatArray:
        """The same for a force of one on each rectangle. `start` and `end` hold x and y."""
        x, y = (axis.means(start[:, way], end[:, way]) for way, axis in enumerate(self._axes))
        return y[:, :, np.newaxis] * x[:, np.newaxis]

    def deflections(self, loads: FloatArray) -> FloatArray:
        deflection = np.zeros(loads.shape)
        deflection[:, self._free] = self._bending.solve(loads[:, self._free].T).T
        return deflection

    def sections(self, way: int, lines: FloatArray, centres: FloatArray, window: float) -> Sections:
        return Sections(self.layout, self._axes, way, lines, centres, window=window, zone=self.zone)

    def moments(self, deflection: FloatArray) -> FloatArray:
        """For each load, the grids of the moment across, the moment up and the twisting moment."""
        grids = [-self._y[j] @ deflection @ self._x[i].T for i, j in ((2, 0), (0, 2), (1, 1))]
        return np.asarray(np.stack(grids, axis=1) * self.solid)

    def unbalanced(self, loads: FloatArray, moments: FloatArray) -> FloatArray:
        """The part of each load that the moments do not carry, which goes to the supports."""
        weighted = moments * self._areas
        for k, (i, j, times) in enumerate(((2, 0, 1), (0, 2, 1), (1, 1, 2))):
            loads = loads + times * self._y[j].T @ weighted[:, k] @ self._x[i]
        return loads

    def compression(self, axial_load: float) -> FloatArray:
        """The grids of the least compression across and up, under a load on the top edge.

        The shear in the plane counts as a tension in both directions, as the bars must carry it.
        """
        if not axial_load:
            return np.zeros((2, *self.solid.shape))
        # As in the nonlinear plate, each displacement is one degree lower along its own direction.
        x, y = ([s.quadratic(s.points.ravel(), k) for k in range(2)] for s in self.splines)
        strains = scipy.sparse.bmat(
            [
                [_products(self._y[0], x[1]), None],
                [None, _products(y[1], self._x[0])],
                [_products(self._y[1], x[0]), _products(y[0], self._x[1])],
            ]
        )
        upwards = np.zeros((y[0].shape[1], self._x[0].shape[1]))
        upwards[[0, -1]] = axial_edge_forces(self.layout, self.splines[ACROSS], axial_load)
        loads = np.pad(upwards.ravel(), (strains.shape[1] - upwards.size, 0))
        matrix = self._stiffness(strains)
        matrix.setdiag(matrix.diagonal() * (1 + TETHER))
        moved, used = np.zeros(len(loads)), matrix.diagonal() > 0
        moved[used] = _factorised(matrix, used).solve(loads[used])
        forces = (strains @ moved).reshape(3, *self.solid.shape) * _MODULI[:, None, None]
        return np.asarray((-forces[:2] - np.abs(forces[2])) * self.solid)

    def _stiffness(self, strains: Any) -> Any:
        """From the sparse matrix of the three strains at all points."""
        weights = scipy.sparse.diags(np.kron(_MODULI, self._areas.ravel()))
        return (strains.T @ weights @ strains).tocsr()


def _products(up: FloatArray, across: FloatArray) -> Any:
    return scipy.sparse.kron(scipy.sparse.csr_array(up), scipy.sparse.csr_array(across), "csr")


def _factorised(matrix: Any, free: BoolArray) -> Any:
    own = matrix[free][:, free].tocsc()
    return scipy.sparse.linalg.splu(own, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0.0)


def _splines(layout: Layout, way: int, size: float) -> Splines:
    side = layout.sides[way]
    breaks = [0.0, *layout.hole_edges(way), side.length]
    # With many openings so fine a mesh would be too slow.
    crowding = max(len(layout.holes) / _FEW_OPENINGS, 1.0) ** 2
    finest = dict.fromkeys(breaks, min(_AT_AN_EDGE * crowding, 0.5) * size)
    finest |= dict.fromkeys([0.0, side.length], _AT_AN_EDGE * size)
    fewest = [
        int(np.clip(np.ceil((end - start) / _SHORTEST_CELL), 1, FEWEST_CELLS))
        for start, end in pairwise(breaks)
    ]
    return Splines(side, graded_cuts(breaks, size, finest, _GROWTH, fewest))
