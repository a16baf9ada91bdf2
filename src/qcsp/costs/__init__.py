"""Fault-tolerant cost models. Every number is modelled."""
