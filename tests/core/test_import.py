import subprocess
import sys

import numba.core.caching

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
