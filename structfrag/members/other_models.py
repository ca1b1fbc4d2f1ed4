"""The same wall in another model."""

import attrs

from structfrag.core.errors import InputError
from structfrag.core.fields import input_fields
from structfrag.members.base import Member
from structfrag.members.model import geometry_of


def same_wall_in(member: Member, model: type) -> Member:
    """The same wall in another `model`. It must have the same supports."""
    other = nearest_wall_in(member, model)
    if geometry_of(other).edges != geometry_of(member).edges:
        raise InputError("it has other supports than the wall of this case.")
    return other


def nearest_wall_in(member: Member, model: type) -> Member:
    """A wall in another `model` with every field that both share, even if its supports differ."""
    # An integrator that suits one model may not suit another, so each keeps its own default.
    shared = input_fields(type(member)).keys() - {"integrator"}
    fields = input_fields(model)
    if lacking := [n for n, f in fields.items() if f.default is attrs.NOTHING and n not in shared]:
        raise InputError(f"it needs {', '.join(lacking)}, which the case does not give.")
    # The same number of elements is a fine mesh in one model and a coarse one in another.
    if getattr(model, "mesh_dimensions", 1) != getattr(member, "mesh_dimensions", 1):
        shared -= {"elements", "layers"}
    other: Member = model(**{n: getattr(member, n) for n in fields if n in shared})
    return other


def other_geometry(member: Member, reference: Member) -> str:
    """How the wall of one model differs from that of another, or nothing if it does not."""
    own, theirs = geometry_of(member), geometry_of(reference)
    held, held_in_theirs = (
        {edge: support for edge, support in each.edges.items() if support != "free"}
        for each in (own, theirs)
    )
    if held != held_in_theirs:
        return "its edges are supported in another way"
    spans_across = bool(held.keys() & {"left", "right"})
    if own.length != theirs.length or (spans_across and own.breadth != theirs.breadth):
        return "it has another size"
    if list(own.openings) != list(theirs.openings):
        return "it has other openings" if own.openings else "it leaves out the openings"
    return ""
