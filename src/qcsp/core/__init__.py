"""What every other package uses: errors, options, numbers as text, and compiled kernels."""
