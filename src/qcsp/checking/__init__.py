"""Is this circuit right for this instance? Nothing here imports a circuit's builder."""
