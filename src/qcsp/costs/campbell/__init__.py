"""The cost model of Campbell, Khurana and Montanaro, which prices the factories alone."""
