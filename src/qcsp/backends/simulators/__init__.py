"""The simulators that run gates without noise."""
