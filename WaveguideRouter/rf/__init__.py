"""What a waveguide does to the signal."""
