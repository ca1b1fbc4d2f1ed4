"""What the finite-element models have in common."""
