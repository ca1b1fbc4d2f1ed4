"""The nonlinear finite-element solver: pushover, motion and capacity."""
