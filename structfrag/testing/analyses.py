"""The checks of an analysis."""

from functools import cache

import attrs

from structfrag.core.analysis import Analysis
from structfrag.core.component import name_of
from structfrag.core.described import Described, plain_data
from structfrag.core.errors import InputError
from structfrag.core.verdict import GRAVITY
from structfrag.io.data_export import encoded
from structfrag.io.documents import to_json
from structfrag.report.drawing import svg
from structfrag.studies.case import Case
from structfrag.studies.study import Study
from structfrag.testing.checks import Fault, require, require_one, run_checks
from structfrag.testing.common import portability


def check_analysis(analysis: Analysis, case: Case) -> None:
    """Check the JSON output, tables, figures, verdict, file names and pickling of an analysis.

    `case` must have the tables that the analysis needs.
    """
    require_one(analysis, Analysis)
    if not isinstance(case, Case):
        raise InputError("must be a Case, such as read_case() returns.", field="case", value=case)
    name = name_of(analysis)

    def run(each: Analysis) -> Described:
        own = {} if each.asked_by else {name: each}
        result = each.run(Study(attrs.evolve(case, analyses={**case.analyses, **own}), None))
        if not isinstance(result, Described):
            raise Fault("run() must return an instance of a Described class.")
        return result

    result = cache(lambda: run(analysis))
    run_checks(
        analysis,
        {"result": result},
        {
            "tables": lambda: _has_whole_tables(result()),
            "figures": lambda: [svg(figure) for figure in result().figures()],
            "verdict": lambda: _shows_its_verdict(result()),
            "files": lambda: _names_its_files(analysis, name, case, result()),
            **portability(analysis, lambda each: {"JSON": to_json({name: plain_data(run(each))})}),
        },
    )


def _has_whole_tables(result: Described) -> None:
    for table in result.tables():
        cells = {len(list(map(str, row))) for row in table.rows}
        require(cells <= {len(table.heads)}, "each row must have one cell for each heading.")
    cautions = result.cautions()
    is_texts = not isinstance(cautions, str) and all(isinstance(text, str) for text in cautions)
    require(is_texts, "the warnings of the result must be a tuple of sentences.")


def _shows_its_verdict(result: Described) -> None:
    shown = {finding.verdict for finding in result.findings()} - {None}
    own = getattr(result, "verdict", None)
    require({*shown, own} <= {*GRAVITY, None}, 'a verdict must be "pass", "fail" or "undecided".')
    require(own is None or own in shown, "findings() must show the result's verdict and reason.")
    require(
        bool(own) or not shown,
        "a finding has a verdict, but the result has no field named verdict. The verdict of the "
        "run would therefore ignore that finding.",
    )


def _names_its_files(analysis: Analysis, name: str, case: Case, result: Described) -> None:
    files = {file: encoded(data) for file, data in result.data_files().items()}.keys()
    written = files | {f"{figure.file or name}.png" for figure in result.figures()}
    missing = ", ".join(sorted(written - set(analysis.file_names(name, case))))
    require(
        not missing,
        f"file_names() must list {missing}, so that a conflict of names is found before the run.",
    )
