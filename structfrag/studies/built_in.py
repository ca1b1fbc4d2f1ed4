"""Importing these modules registers the analyses of this layer."""

from structfrag.studies import (  # noqa: F401
    buildings,
    calibration,
    capacity,
    check,
    fragility,
    hazard,
    limit_states,
    response,
    sweep,
)
