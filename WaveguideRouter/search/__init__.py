"""The default router, which routes one connection at a time."""
