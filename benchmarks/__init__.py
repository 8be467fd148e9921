"""The benchmark problems, and the runner that compares the methods on them."""
