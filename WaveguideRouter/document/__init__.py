"""FreeCAD objects, gathering a Problem from them, and building solids. Runs headless.

Saved documents name the module and class of each proxy, so `port.Port`, `wall.Wall`,
`waveguide.Waveguide`, `pieces.Piece`, `waypoints.Waypoint`, the classes in `hardware_objects`,
`settings.Settings` and `cells.Cells` never move. Those modules import the router inside functions
only: a document opens without its libraries.
"""
