"""Gate-level simulation that runs a repeated part once on each basis state, and reuses the result."""
