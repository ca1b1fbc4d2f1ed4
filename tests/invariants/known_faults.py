"""The scans that are known to fail. Each must fail, so that a fix cannot leave its entry here."""

import pytest

from structfrag.testing import ConformanceError

_NO_BARS = "The wall model jumps as the bars at the loaded face go to zero."
_CRACK_PATTERN = "The peak of the plane-stress wall jumps with its pattern of cracks."

# All are in the nonlinear models of the wall, or in their sections.
KNOWN_FAULTS = {
    "a_trace_of_bars_under_mc2010": "The far bars count in shear only for a face with no bars.",
    "a_trace_of_bars_under_a_low_strain_limit": "The rupture of a trace of bars ends the section.",
    "member.yield_line: member.section.loaded_face_diameter": _NO_BARS,
    "member.plane_stress: member.section.loaded_face_ratio": _NO_BARS,
    "analysis.capacity: member.section.loaded_face_ratio": _NO_BARS,
    "analysis.section: member.section.loaded_face_ratio": _NO_BARS,
}
# True exceptions. Where concrete softens, a small change decides which point cracks first, and that
# crack unloads its neighbours. The warning "crack_pattern" gives the size of these jumps.
EXCEPTIONS = {"member.plane_stress: member.section.axis_distance": _CRACK_PATTERN}
# Only the values of the short scans find this one.
FOUND_BY_THE_SHORT_SCANS = {
    "member.plate: member.section.loaded_face_diameter": "The usage in shear stays near one while "
    "the foot sheds load, so the pressure at which it first reaches one jumps."
}
# Only the many steps of the sweeps find this one.
FOUND_BY_THE_SWEEPS = {"member.plane_stress: member.section.thickness": _CRACK_PATTERN}


def marks_of(name, *, is_slow=False, is_wide=False):
    marks = [pytest.mark.long] if is_slow else []
    known = (
        KNOWN_FAULTS | EXCEPTIONS | (FOUND_BY_THE_SWEEPS if is_wide else FOUND_BY_THE_SHORT_SCANS)
    )
    if name in known:
        marks.append(pytest.mark.xfail(reason=known[name], raises=ConformanceError, strict=True))
    return marks
