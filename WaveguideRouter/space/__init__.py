"""The room there is: walls, obstacles, cells, and queries on them."""
