"""The step of a walk that infers. docs/walk-circuits.md explains it."""
