"""The default router: one connection at a time."""
