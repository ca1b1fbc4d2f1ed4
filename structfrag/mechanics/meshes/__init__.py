"""The meshes of beams, plates and side views, and the loads on them."""
