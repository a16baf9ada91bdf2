"""The fault-tolerant cost of one instance, beside the classical time."""
