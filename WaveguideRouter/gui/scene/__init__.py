"""What is drawn and dragged in the 3D view without being part of the document."""
