"""The warnings of the finite-element models."""

from structfrag.core.cautions import Caution

SLOW = Caution.remark(
    "slow_pulse",
    "The pulse is so slow that inertia changes the load by less than 2 %, so the model "
    "gives the quasi-static capacity. To compute the motion anyway, name an integrator.",
)
COARSE_MESH = Caution(
    "coarse_mesh",
    "An element is longer than the length over which strains are averaged, so collapse depends on "
    "the mesh. Use more elements.",
)
REBOUND = Caution(
    "rebound_governs",
    "The wall is nearest to failure on the rebound, when it bends back against the load. "
    "Reinforcement at both faces resists that.",
)
NOISY = (
    "the greatest strain comes from numerical noise, which a time integration without damping "
    'produces when cracks close. Use "generalised_alpha" with its defaults, or a shorter time '
    "step."
)
ENERGY_LOST = Caution(
    "energy_lost",
    "The time integration loses more than 5 % of the work done by the load before the wall "
    "reaches its greatest strain. Check the result with a shorter time step.",
)
HELD_AT_MECHANISM = Caution(
    "held_at_mechanism",
    "The fibres would carry over 7 % more than the plastic collapse load that the section's "
    "greatest moments allow, so the pushover is limited to 1.5 % above that load. Use more "
    "elements or, if the concrete softens, a shorter averaging_length.",
)
NOT_HELD_IN_MOTION = Caution.unsafe(
    "not_held_in_motion",
    "The fibres carry over 7 % more than the plastic collapse load, and a dynamic "
    "analysis cannot be limited to that load as a pushover is. Solve the wall with the sdof model "
    "too, and take the lower capacity.",
)
COARSE_LAYERS = Caution(
    "coarse_layers",
    "A fibre is thicker than one sixth of the effective depth, so the lever arm is inaccurate. "
    "Use more layers.",
)
POINTWISE = Caution(
    "pointwise_strains",
    "At a fixed end, a pointwise strain limit depends on the mesh: the capacity falls by up to 25 "
    "% as the mesh is refined. Refine the mesh, or compare with the sdof model, and take the "
    "lower capacity.",
)
UNCHECKED = Caution(
    "noise_not_checked",
    "This integrator can produce numerical noise when cracks close, and that is not checked when "
    "a host solver drives the time steps. Leave the integrator out.",
)
BEATS_STATICS = Caution.unsafe(
    "beats_statics",
    "On this mesh the wall carries over 2 % more than the plastic collapse load that its "
    "ultimate moments allow. Leave out averaging_length, or use more elements.",
)
