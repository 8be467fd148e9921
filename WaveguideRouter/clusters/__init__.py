"""Routing a cluster: a few connections that compete for the same room, all at once."""
