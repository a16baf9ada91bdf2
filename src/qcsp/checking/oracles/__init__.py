"""Check an oracle against the rules of its instance."""
