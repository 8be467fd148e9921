"""Problem, result and catalogue files and port tables, into a document and out of it."""
