"""The statics and the plastic hinges of a strip with one span."""
