"""What every reader shares: decoding a file, and accounting for all of its text."""
