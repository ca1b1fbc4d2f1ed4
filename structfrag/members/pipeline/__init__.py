"""The one way from a call on a member to its result."""
