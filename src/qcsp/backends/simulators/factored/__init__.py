"""Run gates on many basis states at once, with a state vector only for entangled qubits."""
