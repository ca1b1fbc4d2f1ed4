import ast
import graphlib
import subprocess
import sys
from pathlib import Path

import numba.core.caching

import structfrag
from structfrag.core.compiled import compiled


def test_importing_loads_no_heavy_library():
    heavy = "{'matplotlib', 'sympy', 'pint', 'dask', 'typer', 'numba', 'scipy.special', 'jinja2'}"
    code = f"import sys, structfrag; print(sorted({heavy} & set(sys.modules)))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"


def test_loops_still_compile_where_no_cache_can_be_written(monkeypatch):
    monkeypatch.setattr(numba.core.caching.CacheImpl, "_locator_classes", [])

    @compiled
    def double(value):
        return 2 * value

    assert double(2.0) == 4.0
    assert double._kernel.signatures


def imported_by(path, modules):
    """Imports inside functions and for type checking count too."""
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (each.name for each in node.names)
        elif isinstance(node, ast.ImportFrom):
            inner = (f"{node.module}.{each.name}" for each in node.names)
            yield from (name if name in modules else node.module for name in inner)


def test_no_files_import_each_other_in_a_circle():
    root = Path(structfrag.__file__).parents[1]
    modules = {
        ".".join(path.relative_to(root).with_suffix("").parts).removesuffix(".__init__"): path
        for path in root.glob("structfrag/**/*.py")
    }
    graph = {name: set(imported_by(path, modules)) for name, path in modules.items()}
    order = list(graphlib.TopologicalSorter(graph).static_order())
    assert order.index("structfrag.members.pipeline.solve") < order.index("structfrag.members.base")
