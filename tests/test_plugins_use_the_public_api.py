import ast

import pytest

from tests.test_public_types import NAMESPACES
from tests.walls import ROOT


@pytest.mark.parametrize(
    "package", sorted(ROOT.glob("plugins/*/structfrag_*")), ids=lambda p: p.name
)
def test_a_plugin_names_nothing_private(package):
    modules = {each.__name__: each.__all__ for each in NAMESPACES if hasattr(each, "__all__")}
    used = set()
    for file in package.glob("*.py"):
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            match node:
                case ast.ImportFrom(module=module, names=names):
                    used |= {f"{module}.{each.name}" for each in names}
                case ast.Import(names=names):
                    used |= {each.name for each in names}
                case ast.Attribute(value=ast.Attribute(ast.Name(id="sf"), subject), attr=name):
                    if f"structfrag.{subject}" in modules:
                        used.add(f"structfrag.{subject}.{name}")
                case ast.Attribute(value=ast.Name(id="sf"), attr=name):
                    used.add(f"structfrag.{name}")
    public = {f"{name}.{each}" for name, names in modules.items() for each in names}
    ours = {name for name in used if name.startswith("structfrag.")}
    assert ours
    assert ours <= public | modules.keys()
