"""A plate as layered shells, and a strip in plane stress, in OpenSeesPy.

Both take a ReinforcedRectangle with a uniform load, and model what symmetry leaves of the wall.
"""

from itertools import pairwise, product

import numpy as np
import openseespy.opensees as ops

CONCRETE, STEEL, SHELL_CONCRETE, BARS_ACROSS, BARS_UP = 1, 2, 3, 4, 5
# What an edge holds, for one that runs upwards and for one that runs across.
HELD = {
    "free": ([], []),
    "simple": ([2, 3], [2, 4]),
    "fixed": ([2, 3, 4], [2, 3, 4]),
    "mirror": ([0, 4, 5], [1, 3, 5]),
}


def _start(section, dimensions, unknowns, tension, series=("Linear", 1)):
    """`tension` holds the strains and the stresses of the concrete's curve beyond zero."""
    ops.wipe()
    ops.model("basic", "-ndm", dimensions, "-ndf", unknowns)
    concrete, steel, trace = section.concrete, section.steel, 3e4
    top = -concrete.strength
    points = [(-1, top - trace), (top / concrete.modulus, top), (0, 0), *tension, (1, trace)]
    strains, stresses = np.transpose(points).tolist()
    ops.uniaxialMaterial("ElasticMultiLinear", CONCRETE, "-strain", *strains, "-stress", *stresses)
    # These settings leave a plain rotating crack, with no Poisson's ratio and no cyclic damage.
    plain = 1e-14, -1e-14, 0.0, "-damageCte1", 0.0, "-damageCte2", 1.0
    ops.nDMaterial("OrthotropicRAConcrete", CONCRETE, CONCRETE, *plain)
    ops.uniaxialMaterial("Steel01", STEEL, steel.strength, steel.modulus, 1e-6)
    ops.timeSeries(*series)
    ops.pattern("Plain", 1, 1)


def _solve_by_krylov(unbalance):
    ops.constraints("Plain")
    ops.numberer("RCM")
    ops.system("BandGeneral")
    ops.test("NormUnbalance", unbalance, 200)
    ops.algorithm("KrylovNewton", "-maxDim", 20)


def _push(node, unknown, deflections, unbalance):
    """The pressure at each deflection, as far as equilibrium is found."""
    _solve_by_krylov(unbalance)
    ops.integrator("DisplacementControl", node, unknown, deflections[0])
    ops.analysis("Static")
    pressures = []
    for before, goal in pairwise([0, *deflections]):
        step = goal - before
        while (left := goal - ops.nodeDisp(node, unknown)) > 1e-6 * goal:
            ops.integrator("DisplacementControl", node, unknown, min(step, left))
            if ops.analyze(1) != 0 and (step := step / 4) < (goal - before) / 100:
                return np.array(pressures)
        pressures.append(ops.getLoadFactor(1))
    return np.array(pressures)


def _layered_shell(section):
    ops.nDMaterial("PlateFromPlaneStress", SHELL_CONCRETE, CONCRETE, section.concrete.modulus / 2.4)
    ops.nDMaterial("PlateRebar", BARS_ACROSS, STEEL, 0.0)
    ops.nDMaterial("PlateRebar", BARS_UP, STEEL, 90.0)
    halves = []
    for ratio in (section.loaded_face_ratio, section.reinforcement_ratio):
        mesh = ratio * section.thickness
        cover = (section.axis_distance - mesh) * np.diff((np.arange(6) / 5) ** 1.5)
        bars = [(BARS_ACROSS, mesh), (BARS_UP, mesh)] if ratio else []
        core = section.thickness / 2 - section.axis_distance - mesh
        halves.append([*((SHELL_CONCRETE, each) for each in cover), *bars, (SHELL_CONCRETE, core)])
    layers = halves[0] + halves[1][::-1]
    ops.section("LayeredShell", 1, len(layers), *(value for layer in layers for value in layer))


def _shells(plate, cells, element, series=("Linear", 1)):
    """Build the model. Returns the node that is watched, and the unbalance that is allowed."""
    _start(plate.section, 3, 6, [], series)
    _layered_shell(plate.section)
    edges = plate.edge_supports()
    is_halved = edges["top"] == edges["bottom"]
    ends = (edges["left"], "mirror"), (edges["bottom"], "mirror" if is_halved else edges["top"])
    dx, dy = plate.breadth / 2 / cells, plate.length / (1 + is_halved) / cells
    tag = np.arange((cells + 1) ** 2).reshape(cells + 1, -1) + 1
    for i, j in product(range(cells + 1), repeat=2):
        held = {5} if element != "ShellDKGQ" else set()
        for way, index in enumerate((i, j)):
            held.update(HELD[ends[way][index // cells]][way] if index in (0, cells) else [])
        held.update([1] if (i, j) == (cells, 0) and not is_halved else [])
        ops.node(node := int(tag[i, j]), i * dx, j * dy, 0.0)
        ops.fix(node, *(int(unknown in held) for unknown in range(6)))
        area = dx * dy / 2 ** ((i in (0, cells)) + (j in (0, cells)))
        ops.load(node, 0.0, 0.0, area, 0.0, 0.0, 0.0)
        mass = area * float(plate.section.mass_per_length() / plate.section.width)
        ops.mass(node, mass, mass, mass, 0.0, 0.0, 0.0)
    for i, j in product(range(cells), repeat=2):
        corners = tag[i, j], tag[i + 1, j], tag[i + 1, j + 1], tag[i, j + 1]
        ops.element(element, int(tag[i, j]), *map(int, corners), 1)
    return int(tag[-1, -1]), 10 * dx * dy * cells


def plate_pressures(plate, cells, deflections, element="ShellDKGQ"):
    """At the middle of the plate, or of its free top. `cells` lie along each side of the model."""
    node, unbalance = _shells(plate, cells, element)
    return _push(node, 3, deflections, unbalance)


def plate_peak_deflection(plate, cells, peak, duration, step):
    """The first greatest deflection after the peak of a symmetric triangular pulse."""
    series = "Path", 1, "-dt", duration / 2, "-values", 0.0, peak, 0.0, 0.0
    node, unbalance = _shells(plate, cells, "ShellMITC4", series)
    _solve_by_krylov(unbalance)
    ops.integrator("HHT", 0.8)
    ops.analysis("Transient")
    greatest = 0.0
    while ops.getTime() < duration / 2 or ops.nodeVel(node, 3) > 0:
        assert any(ops.analyze(1, step / 4**cut) == 0 for cut in range(4))
        greatest = max(greatest, ops.nodeDisp(node, 3))
    return greatest


def side_view_pressures(wall, cells, deflections):
    """Of a simple span with bars at its far face. `cells` lie along half of it."""
    section, concrete = wall.section, wall.section.concrete
    cracking = concrete.tensile_strength / concrete.modulus, concrete.tensile_strength
    _start(section, 2, 2, [cracking, (concrete.softening_strain, 0)])
    depth = section.thickness - section.axis_distance
    rows = [*(depth * np.array([0, 0.1, 0.25, 0.55, 1])), section.thickness]
    y = np.interp(np.arange(11), np.arange(0, 11, 2), rows)
    x = np.linspace(0, wall.length / 2, 2 * cells + 1)
    tag = (np.arange(len(x) * len(y)).reshape(len(x), -1) + 1).tolist()
    for i, j in product(range(len(x)), range(len(y))):
        if i % 2 == 0 or j % 2 == 0:
            ops.node(tag[i][j], x[i], y[j])
            ops.fix(tag[i][j], int(i == 2 * cells), int(i == 0))
    for i in range(1, len(x), 2):
        for j in range(1, len(y), 2):
            ring = (-1, -1), (1, -1), (1, 1), (-1, 1), (0, -1), (1, 0), (0, 1), (-1, 0)
            nodes = (tag[i + a][j + b] for a, b in ring)
            ops.element("quad8n", tag[i][j], *nodes, 1.0, "PlaneStress", CONCRETE)
        for side, share in ((-1, 1), (0, 4), (1, 1)):
            ops.load(tag[i + side][0], 0.0, share * x[2] / 6)
    area = section.reinforcement_ratio * section.thickness
    for i in range(2 * cells):
        ops.element("Truss", tag[i][8], tag[i][8], tag[i + 1][8], area, STEEL)
    return _push(tag[-1][4], 2, deflections, 20.0)
