"""The row that a task leaves, where it is kept, and where it came from."""
