"""The catalogue editor and the page in the preferences."""
