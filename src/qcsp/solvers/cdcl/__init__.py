"""The SAT solvers, and our encoding of a model for them."""
