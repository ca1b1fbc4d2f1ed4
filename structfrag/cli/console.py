"""Progress, errors and exit codes."""

import signal
import sys
import threading
import time
import traceback
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stdout
from pathlib import Path

import typer
from rich.console import Console
from rich.progress import Progress

from structfrag.core.errors import AnalysisError, InputError

FAILED_ANALYSIS = 1
BAD_INPUT = 2
INTERRUPTED = 130
_FIRST_LINE_AFTER = 2.0
_LINE_EVERY = 10.0


def console(*, stderr: bool = False) -> Console:
    """A console that prints text as it is."""
    return Console(stderr=stderr, markup=False, highlight=False, emoji=False)


@contextmanager
def reporting_errors(file: Path | str = "") -> Iterator[None]:
    """Turn errors into a message and an exit code, and keep anybody's prints off stdout."""
    try:
        with _keeping_interrupts(), redirect_stdout(sys.stderr), warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: _tell("warning", message)
            yield
    except InputError as error:
        _tell("error", error.in_file(file))
        raise typer.Exit(BAD_INPUT) from None
    except AnalysisError as error:
        _tell("analysis failed", error)
        raise typer.Exit(FAILED_ANALYSIS) from None
    except KeyboardInterrupt:
        _tell("interrupted", "no results were written. The same command resumes a long run.")
        raise typer.Exit(INTERRUPTED) from None
    except MemoryError:
        advice = "Close other programs, or use fewer samples, elements or workers."
        _tell("analysis failed", f"the computer ran out of memory. {advice}")
        raise typer.Exit(FAILED_ANALYSIS) from None
    except Exception as error:
        where = traceback.extract_tb(error.__traceback__)[-1]
        _tell("analysis failed", f"{error!r}, at {where.filename}, line {where.lineno}.")
        raise typer.Exit(FAILED_ANALYSIS) from None


@contextmanager
def _keeping_interrupts() -> Iterator[None]:
    """Compiled code can turn Ctrl-C into another error, so any error after it counts as Ctrl-C."""
    is_main = threading.current_thread() is threading.main_thread()
    if not is_main or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield
        return
    was_pressed = False

    def interrupt(*_: object) -> None:
        nonlocal was_pressed
        was_pressed = True
        raise KeyboardInterrupt

    signal.signal(signal.SIGINT, interrupt)
    try:
        yield
    except Exception:
        if was_pressed:
            raise KeyboardInterrupt from None
        raise
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)


@contextmanager
def progress_bar(what: str = "walls") -> Iterator[Callable[[int, int], None]]:
    """A bar on a terminal's stderr, which pulses until there is a count to show. A file or a pipe
    gets a line now and then instead, once the work turns out to be long."""
    terminal, next_line = console(stderr=True), None

    def show(done: int, total: int) -> None:
        nonlocal next_line
        text, now = f"Solved {done:,} of {total:,} {what}", time.monotonic()
        bar.update(task, completed=done, total=total, description=text)
        next_line = next_line or now + _FIRST_LINE_AFTER
        if not terminal.is_terminal and now >= next_line and done < total:
            print(f"{text}.", file=sys.stderr, flush=True)
            next_line = now + _LINE_EVERY

    with Progress(
        *Progress.get_default_columns(),
        console=terminal,
        transient=True,
        disable=not terminal.is_terminal,
    ) as bar:
        task = bar.add_task("Solving", total=None)
        yield show


def _tell(label: str, message: object) -> None:
    for line in str(message).splitlines():
        print(f"{label}: {line}", file=sys.stderr)
