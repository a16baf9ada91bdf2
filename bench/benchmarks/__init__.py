"""The asv suite. To run on any commit, it uses only the public API and what `inner` lists."""
