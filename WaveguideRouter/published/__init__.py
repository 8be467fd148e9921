"""The methods of M. Stanczak's thesis: selectable, and the baseline of every benchmark."""
