"""Real devices and their snapshots: routing, noise and sampling."""
