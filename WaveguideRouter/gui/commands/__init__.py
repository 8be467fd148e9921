"""The buttons and menu entries. `table` lists them all."""
