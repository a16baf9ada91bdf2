"""IBM's service. The harness decides what is sent."""
