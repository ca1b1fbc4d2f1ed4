"""The warnings of the finite-element models."""

from structfrag.core.cautions import REMARK, UNSAFE

SLOW = (
    f"{REMARK}The pulse is so slow that inertia changes the load by less than 2 %, so the model "
    "gives the quasi-static capacity. To compute the motion anyway, name an integrator."
)
COARSE_MESH = (
    "An element is longer than the length over which strains are averaged, so collapse depends on "
    "the mesh. Use more elements."
)
REBOUND = (
    "The wall is nearest to failure on the rebound, when it bends back against the load. "
    "Reinforcement at both faces resists that."
)
NOISY = (
    "the greatest strain comes from numerical noise, which a time integration without damping "
    'produces when cracks close. Use "generalised_alpha" with its defaults, or a shorter time '
    "step."
)
ENERGY_LOST = (
    "The time integration loses more than 5 % of the work done by the load before the wall "
    "reaches its greatest strain. Check the result with a shorter time step."
)
HELD_AT_MECHANISM = (
    "The fibres would carry over 7 % more than the plastic collapse load that the section's "
    "greatest moments allow, so the pushover is limited to 1.5 % above that load. Use more "
    "elements or, if the concrete softens, a shorter averaging_length."
)
NOT_HELD_IN_MOTION = (
    f"{UNSAFE}The fibres carry over 7 % more than the plastic collapse load, and a dynamic "
    "analysis cannot be limited to that load as a pushover is. Solve the wall with the sdof model "
    "too, and take the lower capacity."
)
