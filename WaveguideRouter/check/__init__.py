"""Is this route valid? Judges the true solid, and knows nothing of how the route was found."""
