"""Runs jobs in processes of their own.

OpenSees keeps one global model and prints as it likes. Kept apart, it leaves a host's own model
alone, threads can solve side by side, and a crash is an error like any other.
"""

import atexit
import json
import os
import subprocess
import sys
from collections import defaultdict
from contextlib import suppress
from pathlib import Path
from typing import Any

import structfrag as sf

_SCRIPT = Path(__file__).with_name("solver.py")
# By process, since a forked child must not share its parent's pipes.
_IDLE: dict[int, list["subprocess.Popen[str]"]] = defaultdict(list)


def solve(job: dict[str, Any]) -> dict[str, Any]:
    """The answer to a job, which is plain data. Errors name wall 0, as each chunk has one."""
    idle = _IDLE[os.getpid()]
    try:
        solver = idle.pop()
    except IndexError:
        solver = _start()
    assert solver.stdin
    assert solver.stdout
    try:
        solver.stdin.write(json.dumps(job) + "\n")
        solver.stdin.flush()
        answer: dict[str, Any] = json.loads(solver.stdout.readline())
    except (OSError, ValueError):
        _stop(solver)
        raise sf.AnalysisError("OpenSees stopped without an answer.", wall=0) from None
    except BaseException:
        _stop(solver)
        raise
    idle.append(solver)
    if "unavailable" in answer:
        raise sf.UnsupportedError(
            f"OpenSeesPy cannot be imported ({answer['unavailable']}). On Debian it needs the "
            "packages libblas3 and liblapack3."
        )
    if "error" in answer:
        raise sf.AnalysisError(f"OpenSees {answer['error']}", wall=0)
    return answer


def _start() -> "subprocess.Popen[str]":
    # -P keeps this package's own folder off the path.
    return subprocess.Popen(
        [sys.executable, "-P", _SCRIPT],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        text=True,
    )


def _stop(solver: "subprocess.Popen[str]") -> None:
    with suppress(OSError), solver:
        solver.kill()


@atexit.register
def _stop_idle() -> None:
    for solver in _IDLE.pop(os.getpid(), []):
        _stop(solver)
