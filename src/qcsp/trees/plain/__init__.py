"""`tree=plain` and `tree=padded`, which assign the variables in a fixed order."""
