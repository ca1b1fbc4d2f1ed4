"""The mass-spring model in OpenSeesPy. Its mass cannot change, so both factors are 0.78."""

import numpy as np
import openseespy.opensees as ops

from structfrag.mechanics.searches.smallest_peak import smallest_collapsing_peak

MASS = 0.78 * 504


def peak_displacement(pushover, peak, duration, step, scratch):
    (_, at_yield, at_collapse), (_, first, last) = pushover.displacement, pushover.pressure
    stiffness = first / at_yield
    ops.wipe()
    ops.model("basic", "-ndm", 1, "-ndf", 1)
    ops.node(1, 0.0)
    ops.node(2, 0.0, "-mass", MASS)
    ops.fix(1, 1)
    hardening = (last - first) / (at_collapse - at_yield) / stiffness
    ops.uniaxialMaterial("Steel01", 1, first, stiffness, hardening)
    ops.element("zeroLength", 1, 1, 2, "-mat", 1, "-dir", 1)
    ops.timeSeries("Path", 1, "-dt", duration / 2, "-values", 0.0, peak, 0.0, 0.0)
    ops.pattern("Plain", 1, 1)
    ops.load(2, 1.0)
    envelope = scratch / "envelope.txt"
    output = "-file", str(envelope), "-precision", 12
    ops.recorder("EnvelopeNode", *output, "-node", 2, "-dof", 1, "disp")
    ops.constraints("Plain")
    ops.numberer("Plain")
    ops.system("Diagonal")
    # One explicit analysis in a single call is the fastest way to run a spring.
    ops.algorithm("Linear")
    ops.integrator("CentralDifference")
    ops.analysis("Transient")
    period = 2 * np.pi * np.sqrt(MASS / stiffness)
    assert ops.analyze(int((duration + period) / step), step) == 0
    ops.wipe()
    return float(envelope.read_text().split()[-1])


def capacity(pushover, load, step, tolerance, scratch):
    """structfrag's own search, with every response from OpenSees."""

    def usage(peaks, _):
        peak = float(peaks[0])
        furthest = peak_displacement(pushover, peak, 2 * peak / load.rate, step, scratch)
        return {"bending": np.array([furthest / pushover.displacement[-1]])}

    static, elastic = pushover.pressure[2:], pushover.pressure[1:2]
    return smallest_collapsing_peak(
        usage, load.signal(), static=static, elastic=elastic, tolerance=tolerance
    )[0]
