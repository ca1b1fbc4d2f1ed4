"""The script that holds OpenSees. It reads one job a line as JSON, and answers in the same way.

It imports nothing of structfrag, so its mechanics are OpenSees' alone.
"""

import json
import os
import sys
from typing import Any

import numpy as np

_FRAME = 1
# The tags of the three sections, in the order of each fibre's laws.
_SAGGING, _HOGGING, _EITHER = 1, 2, 3
# From this share of its greatest moment a section counts as bent that way.
_BENT = 0.25
_FIXITY = {
    "simple": [(1, 1, 0), (0, 1, 0)],
    "fixed": [(1, 1, 1), (0, 1, 1)],
    "propped": [(1, 1, 1), (0, 1, 0)],
    "cantilever": [(1, 1, 1), (0, 0, 0)],
}
_ALGORITHMS = ("Newton",), ("NewtonLineSearch",), ("KrylovNewton",)
_USAGE_PER_STEP, _LANDING = 0.04, 1e-4
# As a share of the first increment, which is about a thousandth of the displacement at yield.
_TOLERANCE = 0.01
# Under an axial load the pressure has a peak, which a step must not jump.
_GREATEST_SHARE, _FINE_STEPS = 0.15, 30
_FIRST_STRAIN = 1e-7
_AXIAL_STEPS = 4
_MOST_CUTS, _MOST_STEPS = 10, 5000
_STEPS_PER_PERIOD, _STEPS_PER_PULSE = 100, 40


class Stuck(Exception):
    """The analysis cannot go on."""


class Model:
    """Displacement-based elements with fibre sections. `ways` has the section of each element."""

    def __init__(self, ops: Any, job: dict[str, Any], ways: list[int] | None = None) -> None:
        self.ops, self.job, self.nodes = ops, job, np.array(job["nodes"])
        self.count = len(self.nodes) - 1
        self.ways = ways or [_EITHER] * self.count
        # The greatest sagging and hogging moment that each element has had.
        self.bent = np.zeros((2, self.count))
        self.offset, self.tension, self.compression, self.window = np.array(job["limits"]).T
        ops.wipe()
        ops.model("basic", "-ndm", 2, "-ndf", 3)
        for node, position in enumerate(self.nodes):
            ops.node(node, float(position), 0.0)
        for node, fixity in zip((0, self.count), _FIXITY[job["support"]], strict=True):
            ops.fix(node, *fixity)
        for command in job["materials"]:
            ops.uniaxialMaterial(*command)
        for way in set(self.ways):
            ops.section("Fiber", way, "-noCentroid")
            for offset, area, laws in job["fibres"]:
                ops.fiber(offset, 0.0, area, laws[way - 1])
            ops.beamIntegration("Legendre", way, way, 2)
        ops.geomTransf("PDelta" if job["axial_load"] else "Linear", _FRAME)
        mass = "-mass", job["mass"], "-cMass"
        for first, way in enumerate(self.ways):
            ops.element("dispBeamColumn", first, first, first + 1, _FRAME, way, *mass)
        self.prepare("Static", "LoadControl", 0.25)
        if job["axial_load"]:
            self.press(job["axial_load"])
        self.watched = job["watched"]
        self.rest = ops.nodeDisp(self.watched, 2)

    def press(self, axial_load: float) -> None:
        """Apply the axial load, and keep it.

        At zero strain a law may give its tangent in tension, and a step of load would then crush
        the concrete. So the first step is a small displacement.
        """
        ops = self.ops
        ops.timeSeries("Linear", 2)
        ops.pattern("Plain", 2, 2)
        ops.load(self.count, -axial_load, 0.0, 0.0)
        shortening = np.sign(axial_load) * _FIRST_STRAIN * self.nodes[-1]
        ops.integrator("DisplacementControl", self.count, 1, -float(shortening))
        is_started = self.step()
        ops.integrator("LoadControl", (1 - ops.getLoadFactor(2)) / _AXIAL_STEPS)
        if not (is_started and all(self.step() for _ in range(_AXIAL_STEPS))):
            raise Stuck("found no equilibrium under the axial load.")
        ops.loadConst("-time", 0.0)

    def prepare(self, analysis: str, *integrator: Any) -> None:
        ops = self.ops
        ops.wipeAnalysis()
        ops.constraints("Plain")
        ops.numberer("Plain")
        ops.system("BandGeneral")
        ops.test("NormDispIncr", _TOLERANCE * self.job["first_increment"], 40)
        ops.algorithm("Newton")
        ops.integrator(*integrator)
        ops.analysis(analysis)

    def load(self, *series: Any) -> None:
        self.ops.timeSeries(series[0], 1, *series[1:])
        self.ops.pattern("Plain", 1, 1)
        for node, (force, moment) in enumerate(self.job["nodal_loads"]):
            self.ops.load(node, 0.0, force, moment)

    def shown(self) -> float:
        return float(self.ops.nodeDisp(self.watched, 2) - self.rest)

    def shape(self) -> Any:
        """The deflection and slope of each node."""
        return np.array([self.ops.nodeDisp(node)[1:] for node in range(self.count + 1)])

    def usages(self) -> Any:
        """The utilisation of each strain limit and, last, of the displacement limit."""
        points = [(e, point) for e in range(self.count) for point in (1, 2)]
        states = np.array([self.ops.sectionDeformation(*point)[:2] for point in points])
        # OpenSees' fibre strain is the axial one less offset times curvature.
        strains = states[:, 0] - np.outer(self.offset, states[:, 1])
        shares = np.repeat(np.diff(self.nodes) / 2, 2)
        edges, usages = np.append(0.0, np.cumsum(shares)), []
        for strain, window, pull, push in zip(
            strains, self.window, self.tension, self.compression, strict=True
        ):
            if window:
                totals = np.append(0.0, np.cumsum(strain * shares))
                starts = np.append(edges, edges - window).clip(0, edges[-1] - window)
                low, high = (np.interp(at, edges, totals) for at in (starts, starts + window))
                strain = (high - low) / window
            usages.append(max(strain.max() / pull, -strain.min() / push))
        return np.array([*usages, abs(self.shown()) / self.job["displacement_limit"]])

    def note_moments(self) -> None:
        ends = np.array([self.ops.basicForce(each)[1:] for each in range(self.count)]) * [1, -1]
        self.bent = np.maximum(self.bent, [ends.max(axis=1), -ends.min(axis=1)])

    def ways_so_far(self) -> list[int]:
        """The sections for the elements that have been bent well one way, and never the other."""
        strong = self.bent > _BENT * np.array(self.job["moments"])[:, np.newaxis]
        only = strong & (self.bent[::-1] <= 1e-3 * self.bent)
        differs = [any(laws[i] != laws[-1] for *_, laws in self.job["fibres"]) for i in (0, 1)]
        ways = np.select(list(only & np.c_[differs]), [_SAGGING, _HOGGING], _EITHER)
        return [int(way) for way in ways]

    def step(self, *time_step: float) -> bool:
        for algorithm in _ALGORITHMS:
            self.ops.algorithm(*algorithm)
            if not self.ops.analyze(1, *time_step):
                return True
        return False


def pushover(model: Model) -> dict[str, Any]:
    """The pushover, and the greatest pressure of a wall whose sections may bend either way.

    The tension that a row of bars may have depends on the way in which its section bends. A law of
    OpenSees cannot know that, so a first run finds it out.
    """
    free = curve = _resolved(model)
    if (ways := model.ways_so_far()) != model.ways:
        curve = _resolved(Model(model.ops, model.job, ways))
    return {**curve, "either_way": max(free["pressure"])}


def _resolved(model: Model) -> dict[str, Any]:
    """A pushover that peaks before its end is run again with short steps there."""
    curve = _push(model, np.inf, np.inf)
    top = int(np.argmax(curve["pressure"]))
    if top == len(curve["pressure"]) - 1:
        return curve
    again = Model(model.ops, model.job, model.ways)
    return _push(again, *curve["displacement"][top - 1 : top + 2 : 2])


def _push(model: Model, fine_from: float, fine_to: float) -> dict[str, Any]:
    """Displacement control, up to the first limit or until no resistance is left."""
    model.load("Linear")
    usages = model.usages()
    path, increment = [(0.0, 0.0, usages.max())], model.job["first_increment"]
    while len(path) < _MOST_STEPS:
        for _ in range(_MOST_CUTS):
            model.ops.integrator("DisplacementControl", model.watched, 2, increment)
            if model.step():
                break
            increment /= 3
        else:
            raise Stuck(f"found no equilibrium past a displacement of {path[-1][0]:.4g} m.")
        usages = model.usages()
        model.note_moments()
        path.append((model.shown(), model.ops.getLoadFactor(1), usages.max()))
        before, now = np.array(path[-2:])
        if path[1][1] <= 0:
            raise Stuck("finds that the axial load buckles the wall.")
        if now[2] >= 1 - _LANDING or now[1] <= 0:
            spent = now[2] < 1 - _LANDING
            column, target = (1, 0.0) if spent else (2, 1.0)
            share = (target - before[column]) / (now - before)[column]
            path[-1] = tuple(before + share * (now - before))
            displacement, pressure, _ = np.transpose(path).tolist()
            governing = None if spent else int(usages.argmax())
            return {"displacement": displacement, "pressure": pressure, "governing": governing}
        # A step cannot be taken back, so each is kept short enough to trust a straight line.
        gain = max(now[2] - before[2], 1e-300)
        increment *= min(min(_USAGE_PER_STEP, 1 - now[2]) / gain, 3.0)
        if model.job["axial_load"]:
            increment = min(increment, _GREATEST_SHARE * now[0])
        if now[0] < fine_to < np.inf:
            increment = min(increment, max(fine_from - now[0], (fine_to - fine_from) / _FINE_STEPS))
    raise Stuck(f"did not reach a limit in {_MOST_STEPS} steps.")


def response(model: Model) -> dict[str, Any]:
    """The time response by the Hilber-Hughes-Taylor method, with its greatest damping.

    That damping removes the spurious vibration from cracks that close.
    """
    job, ops = model.job, model.ops
    times, period = np.array(job["times"]), job["period"]
    model.load("Path", "-time", *times, "-values", *job["pressures"])
    model.prepare("Transient", "HHT", 2 / 3)
    if ratio := job["damping_ratio"]:
        # Met at 1 and 9 times the first frequency, on the last committed stiffness.
        frequency = 2 * np.pi / period
        ops.rayleigh(1.8 * ratio * frequency, 0.0, 0.0, 0.2 * ratio / frequency)
    free_step, end = period / _STEPS_PER_PERIOD, job["until"] or np.inf
    path, cut, calm_from = [(0.0, 0.0, model.usages().max())], 1.0, times[-1]
    low, high = np.inf, -np.inf
    while path[-1][0] < min(end, np.inf if job["until"] else calm_from + period) * (1 - 1e-12):
        now = path[-1][0]
        ahead = times[times > now + 1e-9 * free_step]
        step = cut * (min(free_step, times[-1] / _STEPS_PER_PULSE) if len(ahead) else free_step)
        step /= job["step_refinement"]
        if np.isfinite(gap := min([*ahead[:1], end]) - now):
            step = gap / np.ceil(gap / step * (1 - 1e-9))
        if not model.step(float(step)):
            if (cut := cut / 2) < 2.0**-_MOST_CUTS:
                raise Stuck(f"found no equilibrium after {now:.6g} s.")
            continue
        cut = min(2 * cut, 1.0)
        path.append((now + step, model.shown(), model.usages().max()))
        before, reached = np.array(path[-2:])
        if reached[2] >= job["stop_usage"]:
            share = (job["stop_usage"] - before[2]) / (reached - before)[2]
            path[-1] = (*(before + share * (reached - before))[:2], job["stop_usage"])
            break
        # Free vibration is over once a whole period has not widened its range.
        margin = 1e-3 * (high - low) if high > low else 0.0
        if not len(ahead) and not low - margin <= reached[1] <= high + margin:
            low, high, calm_from = min(low, reached[1]), max(high, reached[1]), reached[0]
    time, displacement, usage = np.transpose(path)
    return {"time": time.tolist(), "displacement": displacement.tolist(), "usage": usage.max()}


def natural_period(model: Model) -> dict[str, Any]:
    """The natural period of the cracked wall under a small load, by Rayleigh's quotient."""
    model.load("Linear")
    at_rest = model.shape()
    model.ops.integrator("DisplacementControl", model.watched, 2, model.job["first_increment"])
    if not model.step():
        raise Stuck("found no equilibrium under a small load.")
    shape = model.shape() - at_rest
    work = model.ops.getLoadFactor(1) * np.sum(shape * model.job["nodal_loads"])
    if work <= 0:
        raise Stuck("finds that the axial load buckles the wall.")
    kinetic = model.job["mass"] * np.trapezoid(shape[:, 0] ** 2, model.nodes)
    return {"period": float(2 * np.pi * np.sqrt(kinetic / work))}


def main() -> None:
    # OpenSees prints to stdout, so the answers take a copy of it.
    answers = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)
    analyses = {"pushover": pushover, "response": response, "period": natural_period}
    for line in sys.stdin:
        job = json.loads(line)
        try:
            import openseespy.opensees as ops
        except Exception as error:
            answer = {"unavailable": repr(error)}
        else:
            try:
                answer = analyses[job["analysis"]](Model(ops, job))
            except Stuck as error:
                answer = {"error": str(error)}
            except Exception as error:
                answer = {"error": f"failed with {error!r}."}
        print(json.dumps(answer), file=answers, flush=True)


if __name__ == "__main__":
    main()
