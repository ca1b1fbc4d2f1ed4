"""What differs between machines: their code, their limits, and the moment of a Ctrl-C."""

import signal
import sys
from concurrent.futures import ThreadPoolExecutor
from unittest import mock

import pytest
import typer

import structfrag as sf
from structfrag.cli import workers
from structfrag.cli.console import reporting_errors
from structfrag.core import compiled
from structfrag.core.version import source_digest
from structfrag.uncertainty import runner
from tests.walls import WALL_FILE


def test_any_error_after_ctrl_c_is_an_interruption(capsys):
    def like_compiled_code():
        try:
            signal.raise_signal(signal.SIGINT)
        except KeyboardInterrupt:
            raise SystemError("returned NULL without setting an exception") from None

    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(typer.Exit) as stop, reporting_errors():
        like_compiled_code()
    assert signal.signal(signal.SIGINT, before) is signal.default_int_handler
    assert stop.value.exit_code == 130
    assert capsys.readouterr().err.startswith("interrupted:")


def test_a_script_gets_its_ctrl_c_back_from_a_compiled_loop(monkeypatch):
    error = SystemError("returned a result with an exception set")
    error.__cause__ = KeyboardInterrupt()
    monkeypatch.setattr(compiled, "_cached", lambda *_, **__: mock.Mock(side_effect=error))
    with pytest.raises(KeyboardInterrupt):
        compiled.compiled(lambda: None)()


def test_a_lack_of_memory_is_explained(capsys):
    with pytest.raises(typer.Exit), reporting_errors():
        raise MemoryError
    assert "ran out of memory" in capsys.readouterr().err


@pytest.mark.parametrize(("platform", "started"), [("win32", 61), ("linux", 128)])
def test_windows_gets_at_most_61_processes(platform, started):
    with (
        mock.patch.object(workers, "ProcessPoolExecutor") as pool,
        mock.patch.object(sys, "platform", platform),
        workers._processes(128) as (_, size),
    ):
        assert pool.call_args.args[0] == size == started


def test_source_code_differs_by_its_text_and_not_by_its_folder_or_line_endings(tmp_path):
    for name, code in {"a": b"x = 1\n", "b": b"x = 1\r\n", "c": b"x = 2\n"}.items():
        (tmp_path / name).mkdir()
        (tmp_path / name / "__init__.py").touch()
        (tmp_path / name / "model.py").write_bytes(code)
    first, on_windows, other = (source_digest(tmp_path / name / "__init__.py") for name in "abc")
    assert first == on_windows != other


def test_a_worker_with_other_code_under_the_same_version_is_refused(monkeypatch):
    class Elsewhere(ThreadPoolExecutor):
        def submit(self, *task):
            monkeypatch.setattr(runner, "package_digest", lambda _: "edited")
            monkeypatch.setattr(runner, "_release", cached.__wrapped__)
            return super().submit(*task)

    cached = runner._release
    problem = sf.read_case(WALL_FILE).problem()
    with Elsewhere(1) as pool, pytest.raises(sf.AnalysisError, match="source code edited, not"):
        sf.Kernel(samples=40).curve(problem, sf.Runner(executor=pool))
