"""Swapping ports and placing units, so that their harness costs less."""
