"""The commands: each parses, calls the library, and prints."""

import gc
import io
import os
import sys
import warnings
from contextlib import AbstractContextManager
from importlib import resources
from pathlib import Path
from typing import Annotated, Any

import attrs
import typer

from structfrag.cli.console import FAILED_ANALYSIS, INTERRUPTED, progress_bar, reporting_errors
from structfrag.cli.printing import print_entry, print_results, print_table, print_validation
from structfrag.cli.workers import command_runner
from structfrag.core.compiled import announce_compiling
from structfrag.core.errors import AnalysisError, InputError, suggest
from structfrag.core.registry import REGISTRY
from structfrag.core.version import version
from structfrag.io.case_file import read_case
from structfrag.io.catalogue import catalogue, catalogue_entry
from structfrag.io.documents import to_json
from structfrag.io.files import write_files
from structfrag.io.output_folder import COMPARISON, RUN
from structfrag.io.overrides import parse_assignment
from structfrag.report.folder import check_folder, write_folder
from structfrag.studies.case import Case
from structfrag.studies.results import comparison_summary
from structfrag.studies.run import run
from structfrag.studies.study import analyses_of, key_of
from structfrag.uncertainty.comparison import ModelComparison
from structfrag.uncertainty.runner import Runner
from structfrag.validation.groups import validate, validation_summary
from structfrag.validation.physical.sets import evidence

_COMPILING = "Compiling the numerical loops for this kind of case. Later runs reuse them."

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)

CaseFile = Annotated[Path, typer.Argument(metavar="CASE", help="A case file, or a results.json.")]
Out = Annotated[
    Path | None,
    typer.Option("--out", metavar="DIR", help="Write a report, results and figures here."),
]
Assignments = Annotated[
    list[str] | None,
    typer.Option(
        "--set", metavar="PATH=VALUE", help="Change a key of the case. With no value, remove it."
    ),
]
Workers = Annotated[
    int | None, typer.Option(help="Number of local processes to use instead of threads.")
]
Scheduler = Annotated[
    str | None,
    typer.Option(
        metavar="ADDRESS", help="Solve on the workers of the Dask scheduler at this address."
    ),
]
Folder = Annotated[
    Path | None,
    typer.Option(
        "--checkpoints",
        metavar="DIR",
        help="Folder in which a long run saves its progress, so that it can resume.",
    ),
]
Json = Annotated[
    bool, typer.Option("--json", help="Print the results as one JSON object, in SI units.")
]


def _print_version(asked: bool) -> None:
    if asked:
        typer.echo(f"structfrag {version()}")
        raise typer.Exit


@app.callback()
def _options(
    _: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    """How likely is a reinforced-concrete wall to fail under a pressure pulse?"""


@app.command("run")
def run_case(
    case: CaseFile,
    out: Out = None,
    assignments: Assignments = None,
    workers: Workers = None,
    scheduler: Scheduler = None,
    checkpoints: Folder = None,
    json: Json = False,
) -> None:
    """Run every analysis that a case describes."""
    with reporting_errors(case):
        opened = _opened(case, assignments)
    runners = command_runner(opened, workers, scheduler, checkpoints)
    _solve(case, opened, RUN, runners, out=out, json=json)


@app.command("compare")
def compare_models(
    case: CaseFile,
    out: Out = None,
    assignments: Assignments = None,
    samples: Annotated[
        int | None,
        typer.Option(help="Number of random walls to solve with each model; by default 200."),
    ] = None,
    models: Annotated[
        str | None,
        typer.Option(
            metavar="NAME,NAME", help="Compare only these models, in full, however slow they are."
        ),
    ] = None,
    workers: Workers = None,
    scheduler: Scheduler = None,
    checkpoints: Folder = None,
    json: Json = False,
) -> None:
    """Solve the same wall with each model, and compare the results with the reference model."""
    with reporting_errors(case):
        opened = _opened(case, assignments)
        names = None if models is None else [name.strip() for name in models.split(",")]
        options: dict[str, Any] = {"samples": samples, "models": names}
        given = {key: value for key, value in options.items() if value is not None}
        if given or not opened.comparison:
            comparison = attrs.evolve(opened.comparison or ModelComparison(), **given)
            opened = attrs.evolve(opened, comparison=comparison)
    runners = command_runner(opened, workers, scheduler, checkpoints)
    _solve(case, opened, COMPARISON, runners, out=out, json=json)


@app.command("validate")
def validate_models(
    data: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Folder with the reference data and the physical tests."),
    ] = None,
    json: Json = False,
) -> None:
    """Recompute the published reference values. A value outside its tolerance gives exit code 1."""
    with reporting_errors(), progress_bar("groups") as progress:
        verdicts, tests = validate(data, progress), evidence(data)
    summary = validation_summary(verdicts, tests)
    if json:
        typer.echo(to_json(summary), nl=False)
    else:
        print_validation(verdicts, tests)
    if not summary["passed"]:
        raise typer.Exit(FAILED_ANALYSIS)


@app.command("list")
def list_components(
    name: Annotated[
        str | None,
        typer.Argument(
            help="A kind of component, or one component, such as sdof or material.table."
        ),
    ] = None,
    json: Json = False,
) -> None:
    """Show the components that a case file can name, or the fields of one."""
    with reporting_errors():
        listing = catalogue()
        for conflict in REGISTRY.conflicts():
            warnings.warn(conflict, stacklevel=1)
        entry = None if name is None or name in listing else catalogue_entry(name)
        listing = {name: listing[name]} if name in listing else listing
    if json:
        typer.echo(to_json(entry or listing), nl=False)
    elif entry:
        print_entry(entry)
    else:
        rows = ([kind, *entry] for kind, names in listing.items() for entry in names.items())
        print_table(["Kind", "Name", "Package"], rows)


@app.command("init")
def init_case(
    template: Annotated[
        str, typer.Argument(help="The template: wall, house, village or dam.")
    ] = "wall",
) -> None:
    """Write a commented case file, TEMPLATE.toml, and any example data that it reads."""
    shipped = list((resources.files("structfrag.cli") / "templates").iterdir())
    known = [each.name.removesuffix(".toml") for each in shipped if each.name.endswith(".toml")]
    with reporting_errors():
        if template not in known:
            raise InputError(f"is not a template. {suggest(template, known)}", value=template)
        own = (each for each in shipped if each.name.startswith((f"{template}.", f"{template}_")))
        files = {Path(each.name): each.read_bytes() for each in own}
        for target in filter(os.path.lexists, files):
            raise InputError("already exists. Move it away first.", file=str(target))
        write_files(files)
    names = ", ".join(sorted(map(str, files)))
    typer.echo(f"Wrote {names}. Edit the case, then: structfrag run {template}.toml")


def _solve(
    file: Path,
    case: Case,
    record: str,
    runners: AbstractContextManager[Runner],
    *,
    out: Path | None,
    json: bool,
) -> None:
    key = key_of("structfrag.comparison", analyses_of(case))
    only = [key] if key and record == COMPARISON else None
    with reporting_errors(file):
        if out:
            check_folder(case, out, record, only)
        with runners as runner:
            results = run(case, runner, only=only)
        summary = comparison_summary(results) if only else results.summary()
    try:
        with reporting_errors(file):
            if out:
                write_folder(results, summary, out, record)
            if failures := results.failures():
                more = f" There are {len(failures):,} such failures." if len(failures) > 1 else ""
                raise AnalysisError(failures[0] + more)
    finally:
        # The results are printed whether or not the files could be written.
        if json:
            typer.echo(to_json(summary), nl=False)
        else:
            print_results(results)


def _opened(case: Path, assignments: list[str] | None) -> Case:
    changes: dict[str, object] = {}
    for path, value in map(parse_assignment, assignments or []):
        # Changes apply in the order given, so a repeated path moves to the end.
        changes.pop(path, None)
        changes[path] = value
    return read_case(case, changes)


def main() -> None:
    """The `structfrag` program."""
    for stream in (sys.stdout, sys.stderr):
        # A file that Windows redirects to has a code page without Greek letters or exponents.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    announce_compiling(lambda: print(_COMPILING, file=sys.stderr, flush=True))
    # Importing makes many objects and little garbage, so Python need seldom look for any.
    gc.freeze()
    gc.set_threshold(10_000)
    try:
        app(prog_name="structfrag")
    except SystemExit as stop:
        if stop.code in (INTERRUPTED, FAILED_ANALYSIS):
            # A normal exit would wait for threads that are still solving a chunk.
            sys.stdout.flush()
            sys.stderr.flush()
            os._exit(stop.code)
        gc.freeze()  # The last collection would only delay the exit.
        raise
