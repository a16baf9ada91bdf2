"""Comparisons that none of the papers makes. They have tables and figures, and no claims."""
