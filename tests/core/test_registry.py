from types import SimpleNamespace

import pytest

import structfrag as sf
from structfrag.core.registry import Registry


def test_an_unknown_name_lists_the_near_ones():
    registry = Registry()
    registry.add("member", "sdof", sf.Sdof)
    with pytest.raises(sf.InputError, match='Did you mean "sdof"'):
        registry.find("member", "SDFO")


def test_two_classes_with_one_name_are_an_error_and_spare_the_other_names():
    registry = Registry()
    for name, cls in [("wall", sf.Sdof), ("wall", sf.YieldLine), ("sdof", sf.Sdof)]:
        registry.add("member", name, cls)
    with pytest.raises(sf.InputError, match=r"claimed by .*Sdof.* and .*YieldLine"):
        registry.find("member", "wall")
    assert registry.find("member", "sdof") is sf.Sdof


def test_defining_a_class_again_replaces_it():
    registry = Registry()
    for _ in range(2):
        latest = type("Mine", (), {})
        registry.add("member", "mine", latest)
    assert registry.find("member", "mine") is latest


@pytest.mark.parametrize("failure", [ImportError("gone"), SystemExit(1)])
def test_a_plugin_that_stops_half_way_leaves_no_names_and_is_named(failure, monkeypatch):
    registry = Registry()
    registry.add("member", "sdof", sf.Sdof)

    def load():
        registry.add("member", "half", type("Half", (), {"__module__": "broken.walls"}))
        raise failure

    entry = SimpleNamespace(name="broken-plugin", dist=None, value="broken", load=load)
    monkeypatch.setattr("importlib.metadata.entry_points", lambda group: [entry])
    with pytest.warns(UserWarning, match="broken-plugin failed to load"):
        assert registry.listing() == {"member": {"sdof": "structfrag"}}
    with pytest.raises(sf.InputError, match="broken-plugin failed to load"):
        registry.find("member", "half")
