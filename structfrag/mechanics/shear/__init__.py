"""The shear forces at the sections that are checked."""
