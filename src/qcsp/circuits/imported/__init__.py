"""Take in circuits as their authors wrote them, in Qiskit, Qrisp or OpenQASM."""
