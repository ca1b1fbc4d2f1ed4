import json
import os
import subprocess
import sys

import pytest
from typer.testing import CliRunner

import structfrag as sf
from structfrag.cli.app import app
from tests.walls import WALL_FILE, problem

QUICK = "load=", "member.type=yield_line", "fragility.samples=50"
NO_CURVE = "random=", "fragility="
HAZARD = 'hazard={type="curve", return_periods=[30, 300], pressures=["1 kPa", "3 kPa"]}'


@pytest.fixture(autouse=True)
def blank_figures(monkeypatch):
    """Drawing takes most of the time, and is not what these tests are about."""
    monkeypatch.setattr("structfrag.report.folder.png", lambda *_: b"\x89PNG Software\0Matplotlib")
    monkeypatch.setattr("structfrag.report.page.svg", lambda _: b"")


def call(out, *changes, command="run", case=WALL_FILE):
    sets = [word for each in (*QUICK, *changes) for word in ("--set", each)]
    return CliRunner().invoke(app, [command, str(case), *sets, "--json", "--out", str(out)])


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def assert_stops_at(name, folder, monkeypatch, *changes, **options):
    before = contents(folder)
    with monkeypatch.context() as patch:
        patch.setattr("structfrag.cli.app.run", None)
        result = call(folder, *changes, **options)
    assert (result.exit_code, result.stdout, contents(folder)) == (2, "", before)
    assert str(folder / name) in result.stderr


@pytest.mark.parametrize("name", ["report.html", "fragility.csv", "pushover.png", "results.json"])
def test_a_users_file_stops_the_run_before_the_analysis(name, tmp_path, monkeypatch):
    (tmp_path / name).write_text(json.dumps({"format": 1, "files": ["thesis.tex"]}))
    (tmp_path / "thesis.tex").write_text("mine")
    assert_stops_at(name, tmp_path, monkeypatch)


@pytest.mark.parametrize("name", ["report.html", "results.json"])
def test_a_file_that_was_changed_is_the_users(name, tmp_path, monkeypatch):
    assert call(tmp_path).exit_code == call(tmp_path).exit_code == 0
    (tmp_path / name).write_bytes((tmp_path / name).read_bytes().replace(b"steel", b"S500"))
    assert_stops_at(name, tmp_path, monkeypatch)


def test_an_input_is_neither_replaced_nor_removed(tmp_path, monkeypatch):
    call(tmp_path)
    curve = (tmp_path / "fragility.json").read_bytes()
    given = HAZARD, f"risk.fragility.file={(tmp_path / 'fragility.json').as_posix()}"
    assert_stops_at("fragility.json", tmp_path, monkeypatch, *given)
    assert_stops_at("results.json", tmp_path, monkeypatch, case=tmp_path / "results.json")
    assert call(tmp_path, *given, *NO_CURVE).exit_code == call(tmp_path, *NO_CURVE).exit_code == 0
    assert contents(tmp_path)["fragility.json"] == curve
    assert "fragility.csv" not in contents(tmp_path)


def test_a_link_is_left_alone(tmp_path, monkeypatch):
    call(out := tmp_path / "out")
    (out / "report.html").rename(tmp_path / "handed_in.html")
    (out / "report.html").symlink_to(tmp_path / "handed_in.html")
    assert_stops_at("report.html", out, monkeypatch)


def without_checksums(record):
    saved = json.loads(record.read_text())
    del saved["checksums"]
    record.write_text(json.dumps(saved))


@pytest.mark.parametrize("checksums", [True, False])
def test_a_run_keeps_the_report_of_a_comparison(checksums, tmp_path, monkeypatch):
    monkeypatch.setattr("structfrag.uncertainty.comparison_steps._pulses", lambda *_: None)
    call(tmp_path, *NO_CURVE, command="compare")
    if not checksums:
        without_checksums(tmp_path / "comparison.json")
    report = contents(tmp_path)["report.html"]
    assert call(tmp_path, *NO_CURVE, "comparison.samples=2").exit_code == 0
    assert contents(tmp_path)["comparison.html"] == report != contents(tmp_path)["report.html"]
    of_run = {name: contents(tmp_path)[name] for name in ("report.html", "comparison.png")}
    assert call(tmp_path, *NO_CURVE, command="compare").exit_code == 0
    assert of_run.items() <= contents(tmp_path).items()
    listed = json.loads(contents(tmp_path)["comparison.json"])["files"]
    assert listed == ["comparison.html", "comparison_models.png"]


def test_a_folder_without_checksums_is_proved_by_its_contents(tmp_path, monkeypatch):
    call(tmp_path, 'sweep={"member.length"=[7, 8]}')
    without_checksums(tmp_path / "results.json")
    table = contents(tmp_path)["fragility.csv"]
    (tmp_path / "fragility.csv").write_text("pressure [kPa],probability\n5,0.1\n9,0.9\n")
    assert_stops_at("fragility.csv", tmp_path, monkeypatch)
    (tmp_path / "fragility.csv").write_bytes(table)
    os.utime(tmp_path / "results.json")
    assert call(tmp_path, *NO_CURVE).exit_code == 0
    assert contents(tmp_path).keys() == {"results.json", "report.html", "moment_curvature.png"}


def test_a_failed_write_still_prints_the_results(tmp_path, monkeypatch):
    def full(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("os.fsync", full)
    result = call(tmp_path)
    assert json.loads(result.stdout)["capacity"]["pressure"] == pytest.approx(7200)
    assert (result.exit_code, "No space left" in result.stderr, contents(tmp_path)) == (2, True, {})


def test_only_our_own_old_chunks_are_removed(tmp_path):
    sf.Kernel(samples=20).curve(problem(), sf.Runner(checkpoints=sf.Checkpoints(tmp_path, after=0)))
    theirs = {"video.chunk": next(tmp_path.iterdir()).read_bytes(), f"{'a' * 64}.chunk": b"mine"}
    for name, data in theirs.items():
        (tmp_path / name).write_bytes(data)
    for path in tmp_path.iterdir():
        os.utime(path, (0, 0))
    sf.Checkpoints(tmp_path).clear(unused_for=3600)
    assert contents(tmp_path) == theirs


def test_a_code_page_without_greek_letters_loses_nothing():
    sets = [word for each in (*QUICK, *NO_CURVE, "title=Set α, Höhe") for word in ("--set", each)]
    done = subprocess.run(
        [sys.executable, "-m", "structfrag", "run", WALL_FILE, *sets],
        capture_output=True,
        env=os.environ | {"PYTHONIOENCODING": "cp1252"},
    )
    assert (done.returncode, done.stderr) == (0, b"")
    assert done.stdout.decode("cp1252").startswith("Set \\u03b1, Höhe")
