"""Search trees: what they are, and how to count and sample them."""
