"""The same wall in another model."""

import attrs

from structfrag.core.errors import InputError
from structfrag.core.fields import input_fields
from structfrag.members.base import Member
from structfrag.members.meshed.surface import SurfaceMember


def same_wall_in(member: Member, model: type) -> Member:
    """The same wall in another `model`. It must have the same supports."""
    twin = nearest_wall_in(member, model)
    if twin.edge_supports() != member.edge_supports():
        raise InputError("it has other supports than the wall of this case.")
    return twin


def nearest_wall_in(member: Member, model: type) -> Member:
    """A wall in another `model` with every field that both share, even if its supports differ."""
    # An integrator that suits one model may not suit another, so each keeps its own default.
    shared, fields = input_fields(type(member)).keys() - {"integrator"}, input_fields(model)
    if lacking := [n for n, f in fields.items() if f.default is attrs.NOTHING and n not in shared]:
        raise InputError(f"it needs {', '.join(lacking)}, which the case does not give.")
    # The same number of elements is a fine mesh in one model and a coarse one in another.
    if issubclass(model, SurfaceMember) != isinstance(member, SurfaceMember):
        shared -= {"elements", "layers"}
    twin: Member = model(**{n: getattr(member, n) for n in fields if n in shared})
    return twin


def other_geometry(member: Member, reference: Member) -> str:
    """How the wall of one model differs from that of another, or nothing if it does not."""
    sizes = [(each.length, getattr(each, "breadth", None)) for each in (member, reference)]
    own, theirs = (
        {edge: held for edge, held in each.edge_supports().items() if held != "free"}
        for each in (member, reference)
    )
    if own != theirs:
        return "its edges are supported in another way"
    if sizes[0][0] != sizes[1][0] or (sizes[0] != sizes[1] and own.keys() & {"left", "right"}):
        return "it has another size"
    if list(member.cut_outs()) != list(reference.cut_outs()):
        return "it has other openings" if member.cut_outs() else "it leaves out the openings"
    return ""
