"""Omanakuttan et al., Threshold for fault-tolerant quantum advantage with the quantum approximate
optimization algorithm (arXiv:2504.01897v1).

The crossover is only compared with. The rest are declared inputs, from which it is recomputed.
"""

# Figure 3A, the last row.
CROSSOVER_VARIABLES, CROSSOVER_HOURS = 179, 14.99
LAYERS, CODE_DISTANCE, ROUND_SECONDS, CORES = 623, 28, 1e-6, 46

K, CLAUSES_A_VARIABLE = 8, 176
BATCHES = 12 * CLAUSES_A_VARIABLE
"""Of clauses that share no variable."""
CYCLES_A_ROTATION = 27
"""The middle of their 25 to 29."""

SUCCESS_FACTOR, SUCCESS_POWER = 0.69, -0.32
"""One run of p layers succeeds with probability 2^(−factor × p^power × n)."""
AGAINST_OVERSHOOTING = 4
"""The factor on the π / (4 √success) iterations."""

SPARROW_SLOPE, SPARROW_INTERCEPT = 0.176, 19.369
"""Equation 1: log2 of the median nanoseconds on one core."""
