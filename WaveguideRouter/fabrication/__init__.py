"""From routes to hardware: flanges, brackets, parts, loss and mass."""
