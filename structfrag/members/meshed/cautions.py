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
    "On this mesh the wall carries over 2 % more than the plastic collapse load that the greatest "
    "moments of its section allow. Use more elements, and leave out averaging_length. If the "
    "concrete has a tensile strength, solve the wall without it too, and take the lower capacity.",
)
