"""Montanaro's walk: planning a detection, running it, and finding."""
