"""Amplitude amplification: its schedules, and running them."""
