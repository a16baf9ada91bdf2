"""Search trees that choose each variable by what the assignment so far leaves open."""
