"""What goes to the workshop: the report, the parts list, STEP files and drawings."""
