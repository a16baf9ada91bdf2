"""Constraint programming: branch, and filter the domains at each node (Booth et al.)."""
