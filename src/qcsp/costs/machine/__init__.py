"""The cost of a whole error-corrected machine: gates, then counts, then qubits and seconds."""
