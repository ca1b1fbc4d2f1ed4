import ast
import importlib

import pytest

from tests.walls import ROOT

PUBLIC = "structfrag", "structfrag.embedding", "structfrag.testing", "structfrag.typing"


@pytest.mark.parametrize(
    "package", sorted(ROOT.glob("plugins/*/structfrag_*")), ids=lambda p: p.name
)
def test_a_plugin_names_nothing_private(package):
    used = set()
    for file in package.glob("*.py"):
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            match node:
                case ast.ImportFrom(module=module, names=names):
                    used |= {f"{module}.{each.name}" for each in names}
                case ast.Import(names=names):
                    used |= {each.name for each in names}
                case ast.Attribute(value=ast.Name(id="sf"), attr=name):
                    used.add(f"structfrag.{name}")
    public = {f"{name}.{each}" for name in PUBLIC for each in importlib.import_module(name).__all__}
    ours = {name for name in used if name.startswith("structfrag.")}
    assert ours
    assert ours <= public
