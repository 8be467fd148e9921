"""Readers and writers. Whatever a reader cannot use raises a one-line InputError."""
