"""The task panels, and the harness table."""
