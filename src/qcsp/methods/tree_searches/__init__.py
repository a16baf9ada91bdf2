"""Quantum searches of a tree that are not told its size."""
