"""Compare two runs, or two commits, and say whether the second is worse."""
