"""Check a walk against the definition of its tree."""
