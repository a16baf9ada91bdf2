"""From records to claims, tables and figures: selecting, fitting and judging."""
