"""The published and independent values that structfrag is held to, and how to recompute each."""
