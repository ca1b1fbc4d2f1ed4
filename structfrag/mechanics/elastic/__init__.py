"""The linear elastic moments, shear forces and reactions of one wall, for a code check."""
