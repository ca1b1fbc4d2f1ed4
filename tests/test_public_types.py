"""Each class that a public function, method, property or field names has a public name itself."""

import functools
import importlib
import inspect
import pkgutil
import sys
import typing

import attrs

import structfrag as sf
from structfrag.core.fields import input_fields

NAMESPACES = [sf] + [
    importlib.import_module(each.name)
    for each in pkgutil.iter_modules(sf.__path__, "structfrag.")
    if each.name != "structfrag.__main__"
]
PUBLIC = [getattr(each, name) for each in NAMESPACES for name in getattr(each, "__all__", ())]
# For annotations whose class is imported only under TYPE_CHECKING.
BY_NAME = {
    name: thing
    for module in list(sys.modules)
    if module.startswith("structfrag.")
    for name, thing in vars(sys.modules[module]).items()
}


def is_ours(thing):
    return getattr(thing, "__module__", "").startswith("structfrag.")


def classes_in(hint):
    if isinstance(hint, list | tuple):
        return {cls for each in hint for cls in classes_in(each)}
    if origin := typing.get_origin(hint):
        return classes_in([origin, *typing.get_args(hint)])
    return {hint} if inspect.isclass(hint) and is_ours(hint) else set()


def hints_of(owner):
    """The evaluated annotations of a function, or those in the body of a class."""
    alone = type("Alone", (), {"__annotations__": inspect.get_annotations(owner)})
    return typing.get_type_hints(alone, BY_NAME | vars(sys.modules[owner.__module__]))


def function_behind(member):
    if isinstance(member, functools.cached_property):
        return member.func
    return getattr(member, "fget", getattr(member, "__func__", member))


def signature_hints(function):
    """A protocol that types an argument needs no name: the user passes a public class that fits."""
    hints = hints_of(inspect.unwrap(function))
    return [hint for name, hint in hints.items() if name == "return" or not is_protocol(hint)]


def is_protocol(hint):
    return typing.Protocol in getattr(hint, "__bases__", ())


def internal_fields(cls):
    """A field declared with `internal()` is not public, although other modules read it."""
    fields = attrs.fields(cls) if attrs.has(cls) else ()
    return {field.name for field in fields if field.init} - input_fields(cls).keys()


def public_hints(thing):
    """Each annotation that a user of a function or a class can meet, with its place."""
    if inspect.isfunction(thing):
        yield thing.__name__, signature_hints(thing)
    for cls in filter(is_ours, getattr(thing, "__mro__", ())):
        hidden = internal_fields(cls)
        for name, hint in hints_of(cls).items():
            if not name.startswith("_") and name not in hidden:
                yield f"{cls.__name__}.{name}", hint
        for name, member in vars(cls).items():
            if not name.startswith("_") and inspect.isfunction(function := function_behind(member)):
                yield f"{cls.__name__}.{name}", signature_hints(function)


def unnamed_classes(public):
    """Each class without a public name, and one place where a user meets it."""
    waiting = list(public)
    found = {}
    while waiting:
        for place, hint in public_hints(waiting.pop()):
            for cls in classes_in(hint) - found.keys():
                if cls not in public:
                    found[cls] = place
                    waiting.append(cls)
    return {cls.__name__: f"{cls.__module__}, at {place}" for cls, place in found.items()}


def test_each_class_that_a_user_meets_has_a_public_name():
    assert unnamed_classes(PUBLIC) == {}


def test_only_an_argument_may_be_an_unnamed_protocol():
    assert "CapacityModel" in unnamed_classes([sf.Problem])
    assert "ChunkStore" in unnamed_classes([sf.Runner])
    assert "Work" not in unnamed_classes([sf.Runner])


def test_no_namespace_hides_a_name_of_another_at_the_top_level():
    for namespace in NAMESPACES:
        names = getattr(namespace, "__all__", ())
        if all(hasattr(sf, name) for name in names):
            assert [n for n in names if getattr(sf, n) is not getattr(namespace, n)] == []


def test_the_search_follows_methods_and_fields_through_unnamed_classes():
    assert {"BendingLimits", "Layer", "Material", "StrainLimits", "Figure"} <= unnamed_classes(
        [sf.Section]
    ).keys()


def test_a_flat_name_is_the_same_object_as_in_its_namespace():
    assert len(sf.__all__) == 159
    for namespace in NAMESPACES:
        for name in set(getattr(namespace, "__all__", ())) & set(sf.__all__):
            assert getattr(namespace, name) is getattr(sf, name), f"{namespace.__name__}.{name}"
