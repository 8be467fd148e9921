"""The geometry of equipment as arrays, and the solids that the workbench builds."""
