<?xml version='1.0' encoding='utf-8'?>
<TS version="2.1" sourcelanguage="en">
  <context>
    <name>App::Property</name>
    <message>
      <location filename="../../WaveguideRouter/document/anchors.py" />
      <source>The object that this sits on</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/anchors.py" />
      <source>The way from there through links to the solid</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/anchors.py" />
      <source>The face, edge or vertex that was picked</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/anchors.py" />
      <source>The frame in the coordinates of the solid</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/anchors.py" />
      <source>Tells when the solid is reshaped</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/anchors.py" />
      <location filename="../../WaveguideRouter/document/waveguide.py" />
      <source>What is wrong, if anything</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/cells.py" />
      <source>The gauge that the obstacles were grown for</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/cells.py" />
      <source>The number of cells</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/cells.py" />
      <source>The corners of the cells</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/cells.py" />
      <source>The corners of each face, ended by -1</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects.py" />
      <source>What this object is</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects.py" />
      <source>The version of its data</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/pieces.py" />
      <source>straight, H, E or twist</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/pieces.py" />
      <location filename="../../WaveguideRouter/document/waveguide.py" />
      <source>Along the middle of the guide</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/pieces.py" />
      <source>Right-handed about the piece's own axis</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/pieces.py" />
      <source>Of the middle of the guide</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/pieces.py" />
      <source>The global frame at which it begins</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/pieces.py" />
      <source>The waveguide that it is part of</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/pieces.py" />
      <source>Among the waveguide's solids, or -1</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/port.py" />
      <source>The name of a gauge in the document's catalogue</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/port.py" />
      <source>A shift and turn in the port's own frame</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/port.py" />
      <source>How far a waveguide may end from the port, either way: x narrow, y broad, z outward</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/port.py" />
      <source>The gauge that its opening fitted</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/port.py" />
      <source>Of the opening that it was found in</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/port.py" />
      <source>Points that tell where it went</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/port.py" />
      <source>Tells when to draw its marker anew</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>The gap to equipment, walls and other waveguides</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>The shortest straight between two bends</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>The shortest straight from a flange to an H bend or a twist</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>The shortest straight from a flange to an E bend</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>The most bends and twists in one waveguide</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>The cost of a millimetre, beside that of the bends</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>How far a port may be out of true</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>Allow made-to-order angles where the catalogue cannot join two ports</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/settings.py" />
      <source>The gauges and their bends, as JSON</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/settings.py" />
      <source>Objects that are no obstacles</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/settings.py" />
      <source>Obstacles even when hidden</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/settings.py" />
      <source>Refit or reroute waveguides at each recompute</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/settings.py" />
      <source>The time limit of a reroute in a recompute</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/wall.py" />
      <source>How far from the wall a bracket reaches</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/wall.py" />
      <source>Narrower holes count as solid wall</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/wall.py" />
      <source>The solid that a lone face lies on</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/wall.py" />
      <source>Tells when to draw it anew</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/waveguide.py" />
      <source>The port at which it starts</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/waveguide.py" />
      <source>The port at which it ends</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/waveguide.py" />
      <source>Keep its route whatever moves</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/waveguide.py" />
      <source>List its straights and bends in the tree</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/waveguide.py" />
      <source>Waveguides of one group are equally long</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/waveguide.py" />
      <source>The length that it must have; 0 for any</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/waveguide.py" />
      <source>How far it may be from its set length, and from the others in its group</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/waveguide.py" />
      <source>That of its ports</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/waveguide.py" />
      <source>Unrouted, Routed or Out of date</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/waveguide.py" />
      <source>The number of bends and twists</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/waveguide.py" />
      <source>Of its bends and its centreline</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/waveguide.py" />
      <source>No valid route is cheaper</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/waveguide.py" />
      <source>Its straights, bends and twists</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/waveguide.py" />
      <source>Pieces of an earlier, longer route</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/waveguide.py" />
      <source>The route in global coordinates, as JSON</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/waveguide.py" />
      <source>Tells when to build it anew</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/waveguide.py" />
      <source>The surroundings that it was last checked in</source>
      <translation type="unfinished" />
    </message>
  </context>
  <context>
    <name>QObject</name>
    <message>
      <location filename="../../WaveguideRouter/gui/preferences_page.py" />
      <source>Waveguides</source>
      <translation type="unfinished" />
    </message>
  </context>
  <context>
    <name>WaveguideRouter</name>
    <message>
      <location filename="../../WaveguideRouter/document/anchors.py" />
      <source>The equipment of {name} is gone.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/anchors.py" />
      <source>The equipment of {name} has no shape.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/anchors.py" />
      <source>{name} has no {element}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/catalogues.py" />
      <source>The catalogue has no gauge {name}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/catalogues.py" />
      <source>A catalogue needs at least one gauge.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/catalogues.py" />
      <source>Edit catalogue and rules</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/catalogues.py" />
      <location filename="../../WaveguideRouter/gui/catalogue_editor.py" />
      <source>Import catalogue</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/catalogues.py" />
      <source>{name} must be a dictionary with names as keys.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/cells.py" />
      <source>Cells</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/cells.py" />
      <source>Cells lie in the layers of walls: add a wall first.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/cells.py" />
      <source>Cutting the free space into cells…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/cells.py" />
      <source>Drawing {count} cells…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/cells.py" />
      <location filename="../../WaveguideRouter/gui/cells_panel.py" />
      <source>Show cells</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/cells.py" />
      <source>Hide cells</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/connections.py" />
      <source>{name} joins these ports already.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/connections.py" />
      <location filename="../../WaveguideRouter/gui/harness_panels.py" />
      <source>Connect ports</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/connections.py" />
      <source>The ports are in different documents.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/connections.py" />
      <location filename="../../WaveguideRouter/document/survey.py" />
      <source>A waveguide needs two different ports.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/connections.py" />
      <source>{port} is taken by {guide}: delete that waveguide first.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/connections.py" />
      <source>A connection list names ports: add or import the ports first.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/connections.py" />
      <source>{path} lists no connections.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/connections.py" />
      <location filename="../../WaveguideRouter/gui/exchange.py" />
      <source>Import connections</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/connections.py" />
      <location filename="../../WaveguideRouter/document/survey.py" />
      <source>{name} has lost a port.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/connections.py" />
      <location filename="../../WaveguideRouter/document/port_tables.py" />
      <source>another object is named {name} already</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/connections.py" />
      <source>{name} is locked, so its ports cannot change</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/connections.py" />
      <source>its ports are {gauge}, not {listed}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/connections.py" />
      <location filename="../../WaveguideRouter/document/survey.py" />
      <source>The gauges differ: {start} is {gauge} and {end} is {other}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/equipment.py" />
      <source>The holes of {name} cut it apart.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/equipment.py" />
      <source>{name} panel</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/equipment.py" />
      <source>{name} is on no opening, so it needs a gauge</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/equipment.py" />
      <source>{name} point</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/equipment.py" />
      <source>{name} is only a point or a line.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/following.py" />
      <source>It cannot follow: {why}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/harness.py" />
      <source>{name} has no route to lock.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/harness.py" />
      <source>Lock waveguides</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/harness.py" />
      <source>Unlock waveguides</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/harness.py" />
      <source>There is nothing to route: connect two ports, or import a list.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/harness.py" />
      <location filename="../../WaveguideRouter/gui/harness_panels.py" />
      <source>Route all</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/harness.py" />
      <source>A tolerance must be zero or more, not {given}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/harness.py" />
      <source>Select two waveguides at least.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/harness.py" />
      <location filename="../../WaveguideRouter/gui/harness_panels.py" />
      <source>Match lengths</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/harness.py" />
      <source>{routed} of {count} waveguides are routed.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/harness.py" />
      <source>Select the waveguides first.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/harness.py" />
      <source>The waveguides are in different documents.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/instances.py" />
      <source>{name} is not a document object.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/instances.py" />
      <source>{name} contains no {path}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/instances.py" />
      <source>Pick {element} on the last feature of {name}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/instances.py" />
      <source>{name} is not a solid or a mesh of equipment.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects.py" />
      <source>{name} was saved by a newer WaveguideRouter: update it.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects.py" />
      <source>{name} is not a {kind}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/orders.py" />
      <source>it is locked, but {fault}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/pieces.py" />
      <source>Piece</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/pieces.py" />
      <source>straight</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/pieces.py" />
      <source>H bend</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/pieces.py" />
      <source>E bend</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/pieces.py" />
      <source>twist</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/port.py" />
      <source>Port</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/port.py" />
      <source>Ports</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/port.py" />
      <source>Give the point of the port on {name}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/port.py" />
      <location filename="../../WaveguideRouter/gui/port_panel.py" />
      <source>Add port</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/port.py" />
      <source>The tolerance of {name} cannot be negative.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/port.py" />
      <source>{name} has lost its place on {unit}, which was reshaped: add the port again.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/port.py" />
      <source>The opening of {name} is {broad} × {narrow}, which {gauge} no longer fits.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/port_finding.py" />
      <location filename="../../WaveguideRouter/gui/port_panel.py" />
      <source>Find all ports</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/port_sites.py" />
      <source>{place} has no rectangular opening: give the port's gauge, and check its frame.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/port_sites.py" />
      <source>The opening in {place} is {broad} × {narrow}, which is no known gauge: give one.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/port_sites.py" />
      <source>{place} has {count} openings: give a point near the one that you mean.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/port_sites.py" />
      <source>A port's direction and broad side cannot be zero.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/port_sites.py" />
      <source>A port's broad side cannot be parallel to its direction.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/port_sites.py" />
      <source>{name} must be three numbers, not {given}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/port_sites.py" />
      <source>{name} has no standard opening: pick a face, an edge or a vertex.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/port_sites.py" />
      <source>{name} is empty.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/port_tables.py" />
      <source>{path} lists no ports.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/port_tables.py" />
      <location filename="../../WaveguideRouter/gui/exchange.py" />
      <source>Import ports</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/port_tables.py" />
      <source>{name} sits on {unit}: delete it to put it on another unit</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/preferences.py" />
      <source>The wall depth must be above zero.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/preferences.py" />
      <source>The time limit of a reroute cannot be negative.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/preferences.py" />
      <source>Mend the Waveguides page of the preferences: {why}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/problems.py" />
      <location filename="../../WaveguideRouter/gui/exchange.py" />
      <source>Import problem</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/problems.py" />
      <source>{name} has ports in {count} of its walls, which a problem file cannot express.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/problems.py" />
      <source>{path}: no route in it fits this document; {name}: {fault}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/problems.py" />
      <source>the file's route is invalid: {why}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/problems.py" />
      <location filename="../../WaveguideRouter/gui/exchange.py" />
      <source>Import result</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/problems.py" />
      <source>a document has no given cells: route this on the command line</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/problems.py" />
      <source>{name} has waypoints, which a document cannot hold</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/problems.py" />
      <location filename="../../WaveguideRouter/document/wall.py" />
      <source>{name} wall</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/routing.py" />
      <location filename="../../WaveguideRouter/gui/route_panel.py" />
      <source>Route waveguide</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/routing.py" />
      <source>{name} is locked: unlock it first.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>Rules</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>Clearance</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>The gap to equipment, walls and other waveguides</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>Shortest straight</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>The shortest straight between two bends</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>Lead to an H bend</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>The shortest straight from a flange to an H bend or a twist</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>Lead to an E bend</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>The shortest straight from a flange to an E bend</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>Most bends</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>The most bends and twists in one waveguide</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>Cost per mm</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>The cost of a millimetre, beside that of the bends</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>Angle tolerance</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>How far a port may be out of true</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>Custom bends</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>Allow made-to-order angles where the catalogue cannot join two ports</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/settings.py" />
      <source>Settings</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/settings.py" />
      <source>Routing settings</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/settings.py" />
      <source>Add routing settings</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/settings.py" />
      <source>{name} of {of} cannot be negative.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/settings.py" />
      <source>The document's catalogue is damaged: {why}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/settings.py" />
      <source>The catalogue has no gauge {name}; it has {known}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/settings.py" />
      <source>Exclude from obstacles</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/settings.py" />
      <source>Add keep-out</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/settings.py" />
      <source>Reset obstacles</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/settings.py" />
      <source>Select the objects first.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/settings.py" />
      <source>{name} cannot be an obstacle.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/survey.py" />
      <source>Another waveguide ends at {port}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/wall.py" />
      <source>Wall</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/wall.py" />
      <source>Walls</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/wall.py" />
      <source>A wall needs a flat face, which {place} is not.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/wall.py" />
      <source>A wall's depth must be above zero, not {depth}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/wall.py" />
      <location filename="../../WaveguideRouter/gui/wall_panel.py" />
      <source>Add wall</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/wall.py" />
      <source>The depth of {name} must be above zero.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/wall.py" />
      <source>{name} has lost its face on {unit}, which was reshaped: add the wall again.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/waveguide.py" />
      <source>Unrouted</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/waveguide.py" />
      <source>Routed</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/waveguide.py" />
      <source>Out of date</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/waveguide.py" />
      <source>Waveguide</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/waveguide.py" />
      <source>Waveguides</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/advanced.py" />
      <source>Default</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/advanced.py" />
      <source>Method</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/advanced.py" />
      <source>Heuristic</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/advanced.py" />
      <source>Weight</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/advanced.py" />
      <source>Time limit</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/advanced.py" />
      <source>Advanced</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/catalogue_editor.py" />
      <source>Catalogue and rules of {name}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/catalogue_editor.py" />
      <source>Gauges</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/catalogue_editor.py" />
      <source>Import…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/catalogue_editor.py" />
      <source>Export…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/catalogue_editor.py" />
      <source>Copy…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/catalogue_editor.py" />
      <source>Add a gauge that starts as a copy of this one</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/catalogue_editor.py" />
      <location filename="../../WaveguideRouter/gui/fields.py" />
      <source>Remove</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/catalogue_editor.py" />
      <source>row {n}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/catalogue_editor.py" />
      <source>{fault} (lengths in mm)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/catalogue_editor.py" />
      <source>Ports use {names}: without it their waveguides will be out of date.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/catalogue_editor.py" />
      <source>The document stores these, and routes the same on every machine.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/catalogue_editor.py" />
      <source>Copy gauge</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/catalogue_editor.py" />
      <location filename="../../WaveguideRouter/gui/gauge_form.py" />
      <location filename="../../WaveguideRouter/gui/harness_table.py" />
      <source>Name</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/catalogue_editor.py" />
      <source>The catalogue has a gauge {name} already.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/catalogue_editor.py" />
      <source>Read {path}. OK applies it.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/catalogue_editor.py" />
      <source>Export catalogue</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/catalogue_editor.py" />
      <source>Wrote {path}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands.py" />
      <source>Add Port</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands.py" />
      <source>Add a port at the opening in the selected face, or on a face, edge, vertex or mesh</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands.py" />
      <source>Find All Ports</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands.py" />
      <source>Add a port at every standard opening of the selected equipment</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands.py" />
      <source>Add Wall</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands.py" />
      <source>Make a flat face a wall that waveguides run along</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands.py" />
      <location filename="../../WaveguideRouter/gui/route_panel.py" />
      <source>Route</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands.py" />
      <source>Route a waveguide between two ports, or route the selected waveguide anew</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands.py" />
      <source>Connect</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands.py" />
      <source>Join two ports by a thin line, to be routed later</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands.py" />
      <source>Route All</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands.py" />
      <source>Route all waveguides together, keeping those that are valid</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands.py" />
      <source>Reroute All</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands.py" />
      <source>Route all waveguides anew, but for the locked ones</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands.py" />
      <source>Match Lengths</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands.py" />
      <source>Make the selected waveguides equally long, and keep them so</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands.py" />
      <source>Lock or Unlock</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands.py" />
      <source>Keep the selected waveguides as they are, or free them again</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands.py" />
      <source>Harness Table</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands.py" />
      <source>List every waveguide with its status, length, bends and cost</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands.py" />
      <source>Exclude from Obstacles</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands.py" />
      <source>Let waveguides pass through the selected objects</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands.py" />
      <source>Add Keep-Out</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands.py" />
      <source>Keep waveguides out of the selected solids, even while they are hidden</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands.py" />
      <source>Reset Obstacles</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands.py" />
      <source>Make the selected objects ordinary obstacles again</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands.py" />
      <source>Show Cells</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands.py" />
      <source>Show or hide the free space in which the router looks for a way</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands.py" />
      <source>Catalogue and Rules</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands.py" />
      <source>Edit, import or export this document's gauges, bends, costs, flanges and rules</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands.py" />
      <source>Routing Settings</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands.py" />
      <source>Show this document's clearance and other rules in the property editor</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands.py" />
      <source>Open Example</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands.py" />
      <source>Open a small payload with its ports connected, ready to route</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands.py" />
      <source>Import and Export</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands.py" />
      <source>Connection lists, port tables, and problem and result files</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands.py" />
      <source>Import Connections…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands.py" />
      <source>Add the connections of a CSV or XLSX list</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands.py" />
      <source>Export Connections…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands.py" />
      <source>Save all connections as a CSV or XLSX list</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands.py" />
      <source>Export connections</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands.py" />
      <source>Import Ports…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands.py" />
      <source>Add the ports of a CSV or XLSX table</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands.py" />
      <source>Export Ports…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands.py" />
      <source>Save all ports as a CSV or XLSX table</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands.py" />
      <source>Export ports</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands.py" />
      <source>Import Problem…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands.py" />
      <source>Open a problem file as a new document</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands.py" />
      <source>Export Problem…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands.py" />
      <source>Save the document as a problem file, to route it on the command line</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands.py" />
      <source>Export problem</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands.py" />
      <source>Import Result…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands.py" />
      <source>Check the routes of a result file, and place those that are valid</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/exchange.py" />
      <source>Lists (*.csv *.xlsx *.tsv *.txt)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/exchange.py" />
      <source>All files (*)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/exchange.py" />
      <source>{count} connections were imported.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/exchange.py" />
      <source>{count} ports were imported.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/exchange.py" />
      <source>JSON (*.json)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/exchange.py" />
      <source>No route was placed for {count} of the waveguides.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/exchange.py" />
      <source>Saved {path}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/fields.py" />
      <source>{name}: cannot read “{text}”. Type a value such as {example}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/fields.py" />
      <source>Add</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/gauge_form.py" />
      <source>Give both ends of the band, or neither.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/gauge_form.py" />
      <source>Kind</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/gauge_form.py" />
      <source>Angle</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/gauge_form.py" />
      <source>Radius</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/gauge_form.py" />
      <location filename="../../WaveguideRouter/gui/harness_table.py" />
      <source>Cost</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/gauge_form.py" />
      <source>Twist</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/gauge_form.py" />
      <location filename="../../WaveguideRouter/gui/harness_table.py" />
      <source>Bends</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/gauge_form.py" />
      <source>For a twist, give its length in place of a radius.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/gauge_form.py" />
      <source>Section</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/gauge_form.py" />
      <source>Inner</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/gauge_form.py" />
      <source>Outer</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/gauge_form.py" />
      <source>Band</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/gauge_form.py" />
      <source>The broad side comes first. The band may be left empty.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/gauge_form.py" />
      <source>Flange</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/gauge_form.py" />
      <source>Size</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/gauge_form.py" />
      <source>Thickness</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/gauge_form.py" />
      <source>Hole size</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/gauge_form.py" />
      <source>± along broad</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/gauge_form.py" />
      <source>± along narrow</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/gauge_form.py" />
      <source>Each row is a screw hole and its mirror images.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/harness_panels.py" />
      <location filename="../../WaveguideRouter/gui/route_panel.py" />
      <source>Pick the first port in the 3D view.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/harness_panels.py" />
      <location filename="../../WaveguideRouter/gui/route_panel.py" />
      <source>{name} is not a port: pick a port's arrow.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/harness_panels.py" />
      <source>From {name}: pick the second port.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/harness_panels.py" />
      <source>{name} joins {start} to {end}. Pick the next two ports.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/harness_panels.py" />
      <source>Reroute all</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/harness_panels.py" />
      <source>Stopping…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/harness_panels.py" />
      <source>Discard</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/harness_panels.py" />
      <source>New routes so far: {count}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/harness_panels.py" />
      <source>Cancel keeps them; Discard leaves the document as it was.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/harness_panels.py" />
      <source>Building the solids…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/harness_panels.py" />
      <source>Select the waveguides that must be equally long.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/harness_panels.py" />
      <source>By how much the longest and the shortest may differ</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/harness_panels.py" />
      <location filename="../../WaveguideRouter/gui/harness_table.py" />
      <source>Group</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/harness_panels.py" />
      <location filename="../../WaveguideRouter/gui/port_panel.py" />
      <source>Tolerance</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/harness_panels.py" />
      <source>{names} will be made as long as the longest in the group.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/harness_panels.py" />
      <source>A waveguide was deleted: select them again.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/harness_panels.py" />
      <source>Group {name} is {length} long.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/harness_table.py" />
      <location filename="../../WaveguideRouter/gui/route_panel.py" />
      <source>From</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/harness_table.py" />
      <location filename="../../WaveguideRouter/gui/route_panel.py" />
      <source>To</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/harness_table.py" />
      <source>Status</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/harness_table.py" />
      <source>Length</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/harness_table.py" />
      <source>Reason</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/harness_table.py" />
      <source>Harness</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/harness_table.py" />
      <source>There are no waveguides.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/harness_table.py" />
      <source>{status}, locked</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/harness_table.py" />
      <source> In all: {length}, {bends} bends, cost {cost}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/messages.py" />
      <source>Waveguide Router</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/messages.py" />
      <source>The Python package {name} is needed, but is not installed.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/port_panel.py" />
      <source>Select the equipment first.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/port_panel.py" />
      <source>The selection has no free standard opening without a port.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/port_panel.py" />
      <source>New ports: {list}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/port_panel.py" />
      <source>Flip</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/port_panel.py" />
      <source>Turn 90°</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/port_panel.py" />
      <location filename="../../WaveguideRouter/gui/preferences_form.py" />
      <source>Gauge</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/port_panel.py" />
      <source>Centre {axis}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/port_panel.py" />
      <source>Direction</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/port_panel.py" />
      <source>Broad side</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/port_panel.py" />
      <source>± along the narrow side</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/port_panel.py" />
      <source>± along the broad side</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/port_panel.py" />
      <source>± outward</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/port_panel.py" />
      <source>Pick a face, an edge, a vertex or a mesh in the 3D view.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/port_panel.py" />
      <source>Found an opening in {name}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/preferences_form.py" />
      <source>Defaults</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/preferences_form.py" />
      <source>Only the built-in gauges</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/preferences_form.py" />
      <source>Its gauges add to the built-in ones, or take their place</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/preferences_form.py" />
      <source>Browse…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/preferences_form.py" />
      <source>Wall depth</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/preferences_form.py" />
      <source>Time limit of a reroute</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/preferences_form.py" />
      <source>For each waveguide in a recompute; 0 is no limit</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/preferences_form.py" />
      <source>New ports and walls</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/preferences_form.py" />
      <source>New documents</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/preferences_form.py" />
      <source>Catalogue file</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/preferences_form.py" />
      <source>{title} of new documents</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/preferences_form.py" />
      <source>The Waveguide Router preferences were not saved. {why}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/preferences_form.py" />
      <source>A document keeps its own copy: change that with Waveguides &gt; Catalogue and Rules.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/route_panel.py" />
      <source>{count} objects are selected: pick two ports.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/route_panel.py" />
      <source>Pick the second port in the 3D view.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/route_panel.py" />
      <source>Pick two ports, in the 3D view or from the lists.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/route_panel.py" />
      <source>Reading the equipment…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/route_panel.py" />
      <source>Best so far: {route}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/route_panel.py" />
      <source>A port was deleted during the search.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/route_panel.py" />
      <source>Accept</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/route_panel.py" />
      <source>{length}, {n} bends</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/views.py" />
      <source>List pieces</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/wall_panel.py" />
      <source>How far from the wall a bracket reaches</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/wall_panel.py" />
      <source>Depth</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/wall_panel.py" />
      <source>Pick the flat face of a panel in the 3D view.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/wall_panel.py" />
      <source>Waveguides will run in the layer above {name} {face}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/warming.py" />
      <source>Compiling the waveguide router. This happens once, and takes about half a minute.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/warming.py" />
      <source>The waveguide router is ready.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/work_panel.py" />
      <source>Searching…</source>
      <translation type="unfinished" />
    </message>
  </context>
  <context>
    <name>Workbench</name>
    <message>
      <location filename="../../WaveguideRouter/gui/workbench.py" />
      <source>Waveguide Router</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/workbench.py" />
      <source>Route rigid rectangular waveguides</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/workbench.py" />
      <source>&amp;Waveguides</source>
      <translation type="unfinished" />
    </message>
  </context>
</TS>