"""A single FibreBeam with a pointwise strain limit, as displacement-based beams in OpenSeesPy."""

import numpy as np
import openseespy.opensees as ops

CONCRETE, STEEL, CRUSHING, TRACE = 1, 2, 3, 4
SECTION = RULE = FRAME = SERIES = 1
FIXITY = {
    "simple": [(1, 1, 0), (0, 1, 0)],
    "fixed": [(1, 1, 1), (0, 1, 1)],
    "propped": [(1, 1, 1), (0, 1, 0)],
    "cantilever": [(1, 1, 1), (0, 0, 0)],
}


def _materials(section, remembers):
    concrete, steel = section.concrete, section.steel
    # OpenSees needs a trace of tensile stiffness to keep its tangent regular.
    trace = 1e-6 * concrete.modulus
    if remembers:
        gap = concrete.modulus, -concrete.strength, 0.0, 0.0, "damage"
        ops.uniaxialMaterial("ElasticPPGap", CRUSHING, *gap)
        ops.uniaxialMaterial("Elastic", TRACE, trace)
        ops.uniaxialMaterial("Parallel", CONCRETE, CRUSHING, TRACE)
    else:
        strains = "-strain", -1.0, -concrete.strength / concrete.modulus, 0.0, 1.0
        stresses = "-stress", -concrete.strength, -concrete.strength, 0.0, trace
        ops.uniaxialMaterial("ElasticMultiLinear", CONCRETE, *strains, *stresses)
    ops.uniaxialMaterial("ElasticPP", STEEL, steel.modulus, steel.strength / steel.modulus)


def _model(beam, remembers, *series):
    """Returns the node to watch. Concrete that forgets its history is the fastest set-up."""
    section, count = beam.section, beam.elements
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    for node, position in enumerate(np.linspace(0, beam.length, count + 1)):
        ops.node(node, float(position), 0.0)
    for node, fixity in zip((0, count), FIXITY[beam.support], strict=True):
        ops.fix(node, *fixity)
    _materials(section, remembers)
    area, half = section.width * section.thickness, section.thickness / 2
    ops.section("Fiber", SECTION, "-noCentroid")
    ops.patch("rect", CONCRETE, beam.layers, 1, -half, 0.0, half, section.width)
    mass = area * section.concrete.density
    for side, ratio in ((1, section.reinforcement_ratio), (-1, section.loaded_face_ratio)):
        if ratio:
            ops.fiber(side * (half - section.axis_distance), 0.0, ratio * area, STEEL)
            mass += ratio * area * (section.steel.density - section.concrete.density)
    ops.geomTransf("Linear", FRAME)
    ops.beamIntegration("Legendre", RULE, SECTION, 2)
    for node in range(count):
        ops.element("dispBeamColumn", node, node, node + 1, FRAME, RULE, "-mass", mass, "-cMass")
    ops.timeSeries(series[0], SERIES, *series[1:])
    ops.pattern("Plain", 1, SERIES)
    ops.eleLoad("-range", 0, count - 1, "-type", "-beamUniform", section.width)
    ops.constraints("Plain")
    ops.numberer("Plain")
    ops.system("BandSPD")
    ops.algorithm("Newton")
    return count if beam.support == "cantilever" else count // 2


def _usage(beam, elements):
    section = beam.section
    axial, curvature = np.transpose(
        [ops.eleResponse(e, "section", point, "deformation") for e in elements for point in (1, 2)]
    )
    face = np.abs(curvature) * section.thickness / 2
    bars = face - np.abs(curvature) * section.axis_distance
    in_steel = (axial + bars).max() / section.steel.ultimate_strain
    return max(in_steel, (face - axial).max() / section.concrete.ultimate_strain)


def pushover(beam, step, *, remembers=False, tolerance=1e-9):
    """Pressure and displacement where the first strain meets its limit."""
    node, count = _model(beam, remembers, "Linear"), beam.elements
    ops.test("NormDispIncr", tolerance, 100)
    ops.integrator("DisplacementControl", node, 2, step)
    ops.analysis("Static")
    path = [(0.0, 0.0, 0.0)]
    while path[-1][0] < 1:
        assert ops.analyze(1) == 0, "OpenSees did not converge"
        usage = _usage(beam, (0, count // 2 - 1, count // 2, count - 1))
        path.append((usage, ops.getLoadFactor(1), ops.nodeDisp(node, 2)))
    usage, pressure, displacement = np.transpose(path[-2:])
    return np.interp(1, usage, pressure), np.interp(1, usage, displacement)


def peak_displacement(beam, load, step, until, *, tolerance=1e-9):
    """Under a triangular pulse."""
    values = "-values", 0.0, load.peak, 0.0, 0.0
    node = _model(beam, False, "Path", "-dt", load.duration / 2, *values)
    return _greatest(node, step, until, tolerance)


def peak_under_a_record(beam, record, step, period, *, tolerance=1e-7):
    """With the Rayleigh damping of the fibre beam, for its natural `period`."""
    series = "-dt", record.times[1], "-values", *map(float, record.pressures)
    node = _model(beam, True, "Path", *series)
    frequency = 2 * np.pi / period
    per_stiffness = 2 * beam.damping_ratio / (10 * frequency)
    ops.rayleigh(9 * per_stiffness * frequency**2, 0.0, 0.0, per_stiffness)
    return _greatest(node, step, record.times[-1], tolerance)


def _greatest(node, step, until, tolerance):
    ops.test("NormDispIncr", tolerance, 100)
    ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient")
    greatest = 0.0
    for _ in range(round(until / step)):
        assert ops.analyze(1, step) == 0, "OpenSees did not converge"
        greatest = max(greatest, ops.nodeDisp(node, 2))
    return greatest
