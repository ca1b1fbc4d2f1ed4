"""An uncracked, isotropic plate with Poisson's ratio zero, solved for many loads at once.

Its moments and reactions do not depend on its stiffness, which is therefore one.
"""

from itertools import pairwise
from typing import Any

import attrs
import numpy as np
import scipy

from structfrag.core.arrays import BoolArray, FloatArray
from structfrag.mechanics.elastic.sections import CELLS_IN_A_BAND, Axis, Sections
from structfrag.mechanics.meshes.cells import HELD
from structfrag.mechanics.meshes.layout import ACROSS, EDGES, UP, Layout
from structfrag.mechanics.meshes.lines import graded_cuts, window_means
from structfrag.mechanics.meshes.plate import TETHER
from structfrag.mechanics.meshes.plate_loads import FaceForces, axial_edge_forces
from structfrag.mechanics.meshes.splines import Splines

# Along the span. Between these, a cell is at most three quarters of the thickness long.
_FEWEST_CELLS, _MOST_CELLS = 16.0, 40.0
_LONGEST_CELL = 0.75
# The cell at an edge of the wall or of an opening over the usual one, and how fast cells grow.
_AT_AN_EDGE = 0.05
_GROWTH = 0.6
_FEW_OPENINGS = 3
# In m. No cell is made shorter than this only to give a stretch its fewest cells.
_SHORTEST_CELL = 0.01
# In thicknesses. The forces of a section are those of a zone that is so wide.
_ZONE = 0.15
_MODULI = np.array([1.0, 1.0, 0.5])
# For bending across, bending up and twisting: the orders of the derivative across and up, and the
# factor on that derivative.
_CURVATURES = (2, 0, 1), (0, 2, 1), (1, 1, 2)
_METRE = 1.0


class ElasticSheet:
    """A grid has a row for each Gauss point up the wall, and a column for each one across it.

    Loads and deflections are given by their coefficients, with a row for each spline up the wall.
    """

    def __init__(self, layout: Layout, span: float, thickness: float) -> None:
        across, up = (attrs.evolve(side, is_mirrored=False) for side in layout.sides)
        self.layout = layout = attrs.evolve(layout, sides=(across, up))
        size = span / float(np.clip(span / (_LONGEST_CELL * thickness), _FEWEST_CELLS, _MOST_CELLS))
        self.zone = _ZONE * thickness
        self.splines = x, y = _splines(layout, ACROSS, size), _splines(layout, UP, size)
        self.solid = layout.is_solid(x.points.ravel(), y.points.ravel())
        self._axes = Axis(x), Axis(y)
        self._x, self._y = (axis.values for axis in self._axes)
        self._areas = np.outer(y.weights, x.weights) * self.solid
        curvatures = [factor * _products(self._y[j], self._x[i]) for i, j, factor in _CURVATURES]
        matrix = self._stiffness(scipy.sparse.vstack(curvatures))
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

    def unbalanced(self, loads: FloatArray, deflections: FloatArray) -> FloatArray:
        """The part of each load that the moments do not carry, which goes to the supports."""
        for i, j, factor in _CURVATURES:
            moments = -self._y[j] @ deflections @ self._x[i].T
            loads = loads + factor * self._y[j].T @ (moments * self._areas) @ self._x[i]
        return loads

    def edge_forces(self, forces: FloatArray) -> dict[str, FloatArray]:
        """For each supported edge: its total force (row 0) and its greatest force on one metre
        (row 1), with a column for each load's unbalanced `forces`. The totals add up to the load.
        """
        held = [each.deflection == HELD for each in self.splines]
        # Two edges share the force at their corner.
        forces = forces / np.add.outer(1 * held[UP], 1 * held[ACROSS]).clip(1)
        found = {}
        for edge, (way, end) in EDGES.items():
            if self.splines[way].side.ends[end] == "free":
                continue
            rows = held[way] & ((np.arange(len(held[way])) >= len(held[way]) // 2) == end)
            nodal = np.compress(rows, forces, axis=2 - way).sum(axis=2 - way)
            along = self.splines[1 - way]
            values, weights = along.cubic(along.points.ravel()), along.weights.ravel()
            line = nodal / (weights @ values) @ values.T
            means = line @ window_means(weights, _METRE, is_mirrored=False).T
            found[edge] = np.array([nodal.sum(axis=1), means.max(axis=1)])
        return found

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
        used = matrix.diagonal() > 0
        moved = np.zeros(len(loads))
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
        int(np.clip(np.ceil((end - start) / _SHORTEST_CELL), 1, CELLS_IN_A_BAND))
        for start, end in pairwise(breaks)
    ]
    return Splines(side, graded_cuts(breaks, size, finest, _GROWTH, fewest))
