"""From the document to a Problem, and from its outcomes back into the document."""
