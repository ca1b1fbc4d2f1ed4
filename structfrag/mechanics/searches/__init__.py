"""Searches for the load at which a wall fails."""
