<?xml version='1.0' encoding='utf-8'?>
<TS version="2.1" sourcelanguage="en">
  <context>
    <name>App::Property</name>
    <message>
      <location filename="../../WaveguideRouter/document/feature.py" />
      <source>What this object is</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/feature.py" />
      <source>The version of its data</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/anchors.py" />
      <source>The object that this sits on</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/anchors.py" />
      <source>The way from there through links to the solid</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/anchors.py" />
      <source>The face, edge or vertex that was picked</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/anchors.py" />
      <source>The frame in the coordinates of the solid</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/anchors.py" />
      <source>Tells when the solid is reshaped</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/anchors.py" />
      <source>Tells when a link leads to another solid</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/anchors.py" />
      <source>Where in the equipment the solid was</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/anchors.py" />
      <location filename="../../WaveguideRouter/document/objects/waveguide.py" />
      <source>What is wrong, if anything</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/cells.py" />
      <source>The gauge that the obstacles were grown for</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/cells.py" />
      <source>The number of cells</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/cells.py" />
      <source>The corners of the cells</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/cells.py" />
      <source>The corners of each face, ended by -1</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/gauge_choice.py" />
      <source>The gauge of a waveguide and both its ports</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/hardware.py" />
      <source>How many there are</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/hardware.py" />
      <source>The mass of all, in grams, without screws</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/hardware.py" />
      <source>Of them all, without screws</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/hardware.py" />
      <location filename="../../WaveguideRouter/document/objects/part_link.py" />
      <location filename="../../WaveguideRouter/document/objects/piece.py" />
      <source>The waveguide that it is part of</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/hardware.py" />
      <location filename="../../WaveguideRouter/document/objects/waveguide.py" />
      <source>Tells when to build it anew</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/hardware.py" />
      <source>Its name in the catalogue</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/hardware.py" />
      <source>Where the pairs are, in mm from the first port</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/hardware.py" />
      <source>In mm from the first port</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/hardware.py" />
      <source>The other waveguides that they hold</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/part_link.py" />
      <source>False while it waits to be removed</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/piece.py" />
      <source>straight, H, E, twist, part or taper</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/piece.py" />
      <source>Along the middle of the guide; editing a straight's pins it</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/piece.py" />
      <source>Keep this length, and refit the other straights</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/piece.py" />
      <source>Made to order: not from the catalogue</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/piece.py" />
      <source>Why its last edit was refused</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/piece.py" />
      <source>Right-handed about the piece's own axis</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/piece.py" />
      <source>Of the middle of the guide</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/piece.py" />
      <source>The global frame at which it begins</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/piece.py" />
      <source>Among the waveguide's solids, or -1</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/port.py" />
      <source>The name of a gauge in the document's catalogue</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/port.py" />
      <source>A shift and turn in the port's own frame</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/port.py" />
      <source>How far a waveguide may end from the port, either way: x narrow, y broad, z outward</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/port.py" />
      <source>Its electric field points against its own x axis</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/port.py" />
      <source>Optimise Layout may swap the ports that have the same text here</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/port.py" />
      <source>What its straight and flange may come near</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/port.py" />
      <source>Your own choice of its unit; empty to have it found</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/port.py" />
      <source>The gauge that its opening fitted</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/port.py" />
      <source>Of the opening that it was found in</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/port.py" />
      <source>Points that tell where it went</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/port.py" />
      <source>Tells when to draw its marker anew</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/readings.py" />
      <source>The band of the figures of its signal</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/readings.py" />
      <source>The least in the band</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/readings.py" />
      <source>Its insertion loss, with what it reflects</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/readings.py" />
      <source>That of S21 at its frequency; its polarity</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/readings.py" />
      <source>The least and the most in the band</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/readings.py" />
      <source>The most that two members differ in phase</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/readings.py" />
      <source>In dB: the least in the band</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/readings.py" />
      <source>In dB: the most insertion loss in the band</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/readings.py" />
      <source>In degrees, at its frequency</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/readings.py" />
      <source>In ns: the most group delay in the band</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/readings.py" />
      <source>-1 if the field arrives turned over; 0 if unknown</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/readings.py" />
      <source>In degrees, of its group; -1 for none</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/readings.py" />
      <source>The loss of its walls, bends and flanges</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/readings.py" />
      <source>The frequency of its loss and its phase</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/readings.py" />
      <source>Its electrical length</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/readings.py" />
      <source>The mass with its flanges and without brackets</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/settings.py" />
      <source>The gauges and their bends, as JSON</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/settings.py" />
      <source>The in-line parts and tapers, as JSON</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/settings.py" />
      <source>The ports of parts that are solids, as JSON</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/settings.py" />
      <source>The movable units and distances, as JSON</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/settings.py" />
      <source>The objects that those name</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/settings.py" />
      <source>Objects that are no obstacles</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/settings.py" />
      <source>Obstacles even when hidden</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/settings.py" />
      <source>Refit or reroute waveguides at each recompute</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/settings.py" />
      <source>The time limit of a reroute in a recompute</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/settings.py" />
      <source>What the hardware was fitted to</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/wall.py" />
      <source>How far from the wall a bracket reaches</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/wall.py" />
      <source>Narrower holes count as solid wall</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/wall.py" />
      <source>The solid that a lone face lies on</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/wall.py" />
      <location filename="../../WaveguideRouter/document/objects/waypoint.py" />
      <source>Tells when to draw it anew</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/waveguide.py" />
      <source>The port at which it starts</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/waveguide.py" />
      <source>The port at which it ends</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/waveguide.py" />
      <source>Keep its route whatever moves</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/waveguide.py" />
      <source>Its in-line parts, such as: Isolator within 80; Coupler</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/waveguide.py" />
      <source>List its straights and bends in the tree</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/waveguide.py" />
      <source>Those of one group agree in length or phase</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/waveguide.py" />
      <source>The length that it must have; 0 for any</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/waveguide.py" />
      <source>How far it may be from its set length, and from the others in its group</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/waveguide.py" />
      <source>Above 0, its group is matched in phase</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/waveguide.py" />
      <source>By how much it leads in its phase group</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/waveguide.py" />
      <source>In GHz: match only there; 0 for the band</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/waveguide.py" />
      <source>In GHz; 0 takes the document's band</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/waveguide.py" />
      <source>In dB; 0 takes the document's, -1 is none</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/waveguide.py" />
      <source>That of its route</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/waveguide.py" />
      <source>Unrouted, Routed or Out of date</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/waveguide.py" />
      <source>Along the middle of the guide</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/waveguide.py" />
      <source>The number of bends and twists</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/waveguide.py" />
      <source>The cost of its bends and its centreline</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/waveguide.py" />
      <source>No valid route is cheaper</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/waveguide.py" />
      <source>The most it may lose, in dB; 0 for any</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/waveguide.py" />
      <source>In dB: of its walls, bends and flanges</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/waveguide.py" />
      <source>In GHz: that of its loss and its phase</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/waveguide.py" />
      <source>In degrees of phase</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/waveguide.py" />
      <source>In grams, with its flanges and without brackets</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/waveguide.py" />
      <source>Warnings about its hardware, loss budget and band</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/waveguide.py" />
      <source>How many of its bends are made to order</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/waveguide.py" />
      <source>From its first port to its start</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/waveguide.py" />
      <source>From its second port to its end</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/waveguide.py" />
      <source>What it passes through, in order</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/waveguide.py" />
      <source>Those that it was routed through</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/waveguide.py" />
      <source>The set lengths of straights, as JSON</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/waveguide.py" />
      <source>Where its last search failed</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/waveguide.py" />
      <source>What was in the way there</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/waveguide.py" />
      <source>Its flanges and its brackets</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/waveguide.py" />
      <source>What shows its in-line parts</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/waveguide.py" />
      <source>Where its hardware is, as JSON</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/waveguide.py" />
      <source>Tells when to show its hardware anew</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/waveguide.py" />
      <source>The faults that no route could mend</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/waveguide.py" />
      <source>Its straights, bends and twists</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/waveguide.py" />
      <source>Pieces of an earlier, longer route</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/waveguide.py" />
      <source>The route in global coordinates, as JSON</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/waveguide.py" />
      <source>The surroundings that it was last checked in</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/waveguide.py" />
      <source>Tells when to work its signal out anew</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/waypoint.py" />
      <source>Where it is, in global coordinates</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/waypoint.py" />
      <source>Half the side of the cube that the centreline must meet</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/waypoint.py" />
      <source>The way that the waveguide runs here; zero for any</source>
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
      <source>The angle by which a port may be misaligned</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>Allow made-to-order angles where the catalogue cannot join two ports</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>The least gap between a unit that Optimise Layout moves and any other</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>Fit flanges at the ports, and pairs that split long waveguides into parts</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>Fit brackets from the waveguides to their walls</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>From flange to flange, along the waveguide</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>Between two brackets, or a bracket and a port</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>A flange pair gets a bracket this near, where one fits</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>Along the waveguide</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>Of its foot, post and arms</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>The farthest that a bracket reaches sideways from its post</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>Draws waveguides beside each other, so that they share brackets; 0 is off</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>In Hz; shortens the spans that would vibrate more slowly; 0 is off</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>A driver must reach every flange screw when its waveguide is fitted</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>Of the free cylinder that each screw needs</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>Of the free cylinder that each screw needs, from the back of its flange</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>Draws waveguides into lanes, where they share brackets; 0 is off</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>For each distinct design of part or bracket; 0 is off</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>For each unit, not its own, that a waveguide passes over; 0 is off</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>In GHz; 0 is the middle of the band</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>In GHz, for limits and matching; with both ends 0, each gauge has its own band</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>In dB; every waveguide must have this much over the whole band; 0 is off</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>In K; the drift in phase of each group is stated for this</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>A built-in one, or a name of your own with both figures</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>The resistivity in µΩ·cm; 0 takes that of the built-in material</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>In g/cm³; 0 is that of the built-in material</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>In GPa, for the natural frequency; 0 is that of the built-in material</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>In millionths per kelvin, for the drift; 0 is that of the built-in material</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>The roughness of the inner surface, root mean square, in µm</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>In dB, for each bend and twist</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>In dB, for each port and each flange pair</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>Route for the least loss, not the least cost</source>
      <translation type="unfinished" />
    </message>
  </context>
  <context>
    <name>QObject</name>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/preferences_page.py" />
      <source>Waveguides</source>
      <translation type="unfinished" />
    </message>
  </context>
  <context>
    <name>WaveguideRouter</name>
    <message>
      <location filename="../../WaveguideRouter/document/actions/cells.py" />
      <location filename="../../WaveguideRouter/gui/commands/simple.py" />
      <source>Cells lie in the layers of walls: add a wall first.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/cells.py" />
      <source>Cutting the free space into cells…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/cells.py" />
      <source>Drawing {count} cells…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/cells.py" />
      <location filename="../../WaveguideRouter/gui/panels/cells.py" />
      <source>Show cells</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/cells.py" />
      <location filename="../../WaveguideRouter/document/objects/cells.py" />
      <source>Cells</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/cells.py" />
      <source>Hide cells</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/changing.py" />
      <source>{name} is locked or has pinned straights, so its route cannot change.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/checking.py" />
      <source>Nothing was measured.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/checking.py" />
      <source>Hardware</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/checking.py" />
      <source>Not all could be checked: {why}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/checking.py" />
      <source>It runs through {tool}, which is no obstacle because {cut} uses it: if that is equipment, make it a keep-out.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/checking.py" />
      <source>It is not routed yet.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/checking.py" />
      <source>{piece} is made to order: {angle}°.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/connections.py" />
      <source>{name} joins these ports already.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/connections.py" />
      <location filename="../../WaveguideRouter/gui/panels/harness.py" />
      <source>Connect ports</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/connections.py" />
      <location filename="../../WaveguideRouter/document/objects/port.py" />
      <source>The ports are in different documents.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/connections.py" />
      <location filename="../../WaveguideRouter/document/gathering/contents.py" />
      <location filename="../../WaveguideRouter/gui/panels/route.py" />
      <source>A waveguide needs two different ports.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/connections.py" />
      <source>A connection list names ports: add or import the ports first.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/connections.py" />
      <source>{path} lists no connections.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/connections.py" />
      <location filename="../../WaveguideRouter/gui/commands/exchange.py" />
      <source>Import connections</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/connections.py" />
      <location filename="../../WaveguideRouter/document/actions/steering.py" />
      <location filename="../../WaveguideRouter/document/gathering/contents.py" />
      <source>{name} has lost a port.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/connections.py" />
      <location filename="../../WaveguideRouter/document/exchange/port_tables.py" />
      <source>another object is named {name} already</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/connections.py" />
      <source>{name} is locked, so its ports cannot change</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/connections.py" />
      <source>its ports are {gauge}, not {listed}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/corridors.py" />
      <location filename="../../WaveguideRouter/gui/panels/corridor.py" />
      <source>Route along a corridor</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/corridors.py" />
      <source>A corridor can have {count} legs at most.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/corridors.py" />
      <source>A corridor is a sketch, a wire or a list of points.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/corridors.py" />
      <source>{name} is no corridor: draw one open line of straight legs.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/corridors.py" />
      <source>{name} has a curved leg: draw sharp corners, and the waveguides get bends there.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/figures.py" />
      <source>{gauge} has no flange in the catalogue: give it one in Catalogue and Rules</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/figures.py" />
      <source>no bracket fits from {a} to {b}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/hardware.py" />
      <source>Add flanges and brackets</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/hardware.py" />
      <source>Remove flanges and brackets</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/hardware.py" />
      <source>Its hardware cannot follow: {why}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/harness.py" />
      <source>{name} has no route to lock.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/harness.py" />
      <source>Lock waveguides</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/harness.py" />
      <source>Unlock waveguides</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/harness.py" />
      <location filename="../../WaveguideRouter/gui/panels/route_all.py" />
      <source>Route all</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/harness.py" />
      <source>There is nothing to route: connect two ports, or import a list.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/harness.py" />
      <location filename="../../WaveguideRouter/document/objects/waypoint.py" />
      <source>A tolerance must be zero or more, not {given}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/harness.py" />
      <source>Select two waveguides at least.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/harness.py" />
      <source>Give one offset for each of the {count} waveguides.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/harness.py" />
      <location filename="../../WaveguideRouter/gui/panels/matching.py" />
      <source>Match phase</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/harness.py" />
      <location filename="../../WaveguideRouter/gui/panels/matching.py" />
      <source>Match lengths</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/harness.py" />
      <source>{routed} of {count} waveguides are routed.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/harness.py" />
      <source>Select the waveguides first.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/harness.py" />
      <source>The waveguides are in different documents.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/inline_parts.py" />
      <source>{name} ends at {port}, so that port cannot belong to an in-line part.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/inline_parts.py" />
      <source>Add in-line part</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/inline_parts.py" />
      <source>Set in-line parts</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/layout.py" />
      <source>Nothing may change: choose units to move, or ports to swap.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/layout.py" />
      <source>The document has changed since the search: search again.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/layout.py" />
      <location filename="../../WaveguideRouter/gui/panels/layout.py" />
      <source>Optimise layout</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/movable_units.py" />
      <source>{why} It is left alone.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/movable_units.py" />
      <source>{unit} is hidden, or is no obstacle.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/movable_units.py" />
      <source>{unit} cannot move by itself, because a link shows it.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/movable_units.py" />
      <source>{name} is no zone: draw one closed outline.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/pinning.py" />
      <source>{given} is not a length.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/pinning.py" />
      <source>Unpin straights</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/pinning.py" />
      <source>{name} has no route yet: route it first.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/pinning.py" />
      <source>Straight {name} cannot be {length} long.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/pinning.py" />
      <source>No length fits these bends.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/pinning.py" />
      <source>It can be {low} or longer.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/pinning.py" />
      <source>The ports, bends and other pins fix it at {length}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/pinning.py" />
      <source>It can be from {low} to {high}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/pinning.py" />
      <source>Pin straight</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/placing_units.py" />
      <source>{unit} carries a wall.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/placing_units.py" />
      <source>{unit} is held in place by the joint {joint}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/placing_units.py" />
      <source>{unit} is held in place by an attachment or an expression.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/placing_units.py" />
      <source>{unit} does not stay where it is put.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/placing_units.py" />
      <location filename="../../WaveguideRouter/document/actions/unit_moves.py" />
      <source>{name} could not follow.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/port_finding.py" />
      <location filename="../../WaveguideRouter/gui/panels/port.py" />
      <source>Find all ports</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/refusals.py" />
      <source>{name} has pinned straights ({names}): unpin them first.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/refusals.py" />
      <source>{name} is locked: unlock it first.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/refusals.py" />
      <source>{port} is taken by {guide}: delete that waveguide first.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/routing.py" />
      <source>{name} (new)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/routing.py" />
      <location filename="../../WaveguideRouter/gui/panels/route.py" />
      <source>Route waveguide</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/signal_figures.py" />
      <source>no group</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/signal_figures.py" />
      <source>{spread}°, and a drift of {drift}° for {kelvin} K</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/signal_figures.py" />
      <source>turned over</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/signal_figures.py" />
      <source>upright</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/signal_figures.py" />
      <source>{least} dB at {where} GHz</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/signal_figures.py" />
      <source>There is no signal to plot: select a waveguide that is routed.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/steering.py" />
      <source>Give the waypoints as a list.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/steering.py" />
      <source>A waveguide can have {count} waypoints at most.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/steering.py" />
      <location filename="../../WaveguideRouter/gui/panels/waypoints.py" />
      <source>Edit waypoints</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/steering.py" />
      <location filename="../../WaveguideRouter/document/gathering/contents.py" />
      <source>Another waveguide ends at {port}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/steering.py" />
      <source>Use alternative</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/steering.py" />
      <location filename="../../WaveguideRouter/gui/panels/steering.py" />
      <source>The waveguide or one of its ports was deleted.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/steering.py" />
      <source>{name} cannot pass there with its pinned straights ({names}): unpin them first.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/unit_moves.py" />
      <source>{name} does not end off {port}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/unit_moves.py" />
      <source>Move unit</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/unit_moves.py" />
      <source>{port} would have to move by {distance}: X {x}, Y {y}, Z {z}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/unit_moves.py" />
      <source>{name} has no valid route.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/unit_moves.py" />
      <source>Moving {unit} would save no bend.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/unit_moves.py" />
      <source>Both ports are on {unit}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/unit_moves.py" />
      <source>{unit} would run into {other}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/actions/unit_moves.py" />
      <source>{unit} would come too close to {name}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/arguments.py" />
      <source>{name} must be three numbers, not {given}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/arguments.py" />
      <source>{name} must be a whole number from {low} to {high}, not {given}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/example.py" />
      <source>A bare example has nothing to route: give routed or bare, not both.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/exchange/catalogues.py" />
      <source>The catalogue has no gauge {name}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/exchange/catalogues.py" />
      <source>The catalogue has no part {name}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/exchange/catalogues.py" />
      <source>A catalogue needs at least one gauge.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/exchange/catalogues.py" />
      <source>Edit catalogue and rules</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/exchange/catalogues.py" />
      <location filename="../../WaveguideRouter/gui/editors/catalogue.py" />
      <source>Import catalogue</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/exchange/catalogues.py" />
      <source>{name} must be a dictionary with names as keys.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/exchange/equipment.py" />
      <source>The holes of {name} cut it apart.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/exchange/equipment.py" />
      <source>{name} panel</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/exchange/equipment.py" />
      <source>{name} is on no opening, so it needs a gauge</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/exchange/equipment.py" />
      <source>{name} point</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/exchange/equipment.py" />
      <source>{name} is only a point or a line.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/exchange/port_tables.py" />
      <source>{path} lists no ports.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/exchange/port_tables.py" />
      <location filename="../../WaveguideRouter/gui/commands/exchange.py" />
      <source>Import ports</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/exchange/port_tables.py" />
      <source>{name} sits on {unit}: delete it to put it on another unit</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/exchange/problems.py" />
      <location filename="../../WaveguideRouter/gui/commands/exchange.py" />
      <source>Import problem</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/exchange/problems.py" />
      <source>{name} has ports in {count} of its walls, which a problem file cannot express.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/exchange/problems.py" />
      <source>{path}: no route in it fits this document; {name}: {fault}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/exchange/problems.py" />
      <source>the file's route is invalid: {why}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/exchange/problems.py" />
      <location filename="../../WaveguideRouter/gui/commands/exchange.py" />
      <source>Import result</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/exchange/problems.py" />
      <source>a document has no given cells: route this on the command line</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/exchange/problems.py" />
      <location filename="../../WaveguideRouter/document/objects/wall.py" />
      <source>{name} wall</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/feature.py" />
      <source>{name} was saved by a newer WaveguideRouter: update it.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/feature.py" />
      <source>{name} is not a {kind}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/gathering/contents.py" />
      <source>BandLow of {name} must be above 0 and below BandHigh.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/gathering/coverage.py" />
      <source>{name} has an invalid shape, so its inside may be taken for free space: find the fault with Part &gt; Check Geometry.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/gathering/coverage.py" />
      <source>Measured against solids and meshes: {solids}; walls: {walls}; waveguides: {guides}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/gathering/coverage.py" />
      <source>excluded</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/gathering/coverage.py" />
      <source>hidden</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/gathering/coverage.py" />
      <source>not readable</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/gathering/coverage.py" />
      <source>Nothing was left out.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/gathering/coverage.py" />
      <source>Left out: {what}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/gathering/routing_job.py" />
      <source>it is locked, but {fault}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/gathering/stored_hardware.py" />
      <source>a flange of {name}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/gathering/stored_hardware.py" />
      <source>a bracket of {name}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/geometry/instances.py" />
      <source>{name} is not a document object.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/geometry/instances.py" />
      <source>{name} contains no {path}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/geometry/instances.py" />
      <source>Pick {element} on the last feature of {name}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/geometry/instances.py" />
      <source>{name} is not a solid or a mesh of equipment.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/geometry/instances.py" />
      <source>{name} is a link whose file or object is missing, so nothing keeps clear of it: restore that, or exclude the link from the obstacles.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/geometry/instances.py" />
      <source>{name} could not be recomputed, so its shape is missing or out of date: repair it, or exclude it from the obstacles.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/geometry/part_solids.py" />
      <source>The two ports of a part must be on one solid, not on {name} and {other}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/geometry/part_solids.py" />
      <source>The two ports of {name} must lie on one line, back to back, and turned alike.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/geometry/part_solids.py" />
      <source>The two ports of {name} must have the same gauge.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/geometry/part_solids.py" />
      <source>{name} reaches beyond the faces of its two ports.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/anchors.py" />
      <source>{name} has lost its solid, since {unit} now shows others: add it again.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/anchors.py" />
      <source>The equipment of {name} is gone.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/anchors.py" />
      <source>The equipment of {name} has no shape.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/anchors.py" />
      <source>{name} has no {element}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/freedoms.py" />
      <source>The document's movable units are damaged: {why}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/freedoms.py" />
      <source>Give the swaps as a dictionary of names and lists of ports.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/freedoms.py" />
      <source>Set what may move</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/freedoms.py" />
      <source>Give {name} as a list.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/freedoms.py" />
      <source>{name} is no equipment of this document.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/hardware.py" />
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>Flanges</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/hardware.py" />
      <location filename="../../WaveguideRouter/document/sections.py" />
      <location filename="../../WaveguideRouter/gui/panels/layout.py" />
      <source>Brackets</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/hardware.py" />
      <source>DrawnPart</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/part_link.py" />
      <source>PartLink</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/piece.py" />
      <source>Piece</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/piece.py" />
      <source>custom {piece}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/port.py" />
      <location filename="../../WaveguideRouter/gui/panels/freedoms_form.py" />
      <source>Port</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/port.py" />
      <location filename="../../WaveguideRouter/gui/panels/freedoms_form.py" />
      <source>Ports</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/port.py" />
      <source>Give the point of the port on {name}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/port.py" />
      <location filename="../../WaveguideRouter/gui/panels/port.py" />
      <source>Add port</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/port.py" />
      <source>Select the ports first.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/port.py" />
      <source>Flip field</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/port.py" />
      <location filename="../../WaveguideRouter/gui/panels/port.py" />
      <source>The tolerance of {name} cannot be negative.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/port.py" />
      <source>{name} has lost its place on {unit}, which was reshaped so that the place cannot be told for sure: add the port again.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/port.py" />
      <source>The opening of {name} is {broad} × {narrow}, which {gauge} no longer fits.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/port_sites.py" />
      <source>{place} has no rectangular opening: give the port's gauge, and check its frame.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/port_sites.py" />
      <source>The opening in {place} is {broad} × {narrow}, which is no known gauge: give one.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/port_sites.py" />
      <source>{place} has {count} openings: give a point near the one that you mean.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/port_sites.py" />
      <source>A port's direction and broad side cannot be zero.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/port_sites.py" />
      <source>A port's broad side cannot be parallel to its direction.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/port_sites.py" />
      <source>{name} has no standard opening: pick a face, an edge or a vertex.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/port_sites.py" />
      <source>{name} is empty.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/readings.py" />
      <source>not known</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/readings.py" />
      <source>out of date</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/readings.py" />
      <source>not routed</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/settings.py" />
      <source>Settings</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/settings.py" />
      <source>Routing settings</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/settings.py" />
      <source>Add routing settings</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/settings.py" />
      <source>{name} of {of} cannot be negative.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/settings.py" />
      <source>The document's catalogue is damaged: {why}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/settings.py" />
      <source>The gauges differ: {start} is {gauge} and {end} is {other}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/settings.py" />
      <source>Their bands do not overlap, so no taper can join them.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/settings.py" />
      <source>Give both the same gauge, or add a taper in Catalogue and Rules.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/settings.py" />
      <source>The catalogue has no gauge {name}; it has {known}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/settings.py" />
      <source>The catalogue has no gauge {name}: add it with Standard in Catalogue and Rules.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/settings.py" />
      <source>Exclude from obstacles</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/settings.py" />
      <source>Add keep-out</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/settings.py" />
      <source>Reset obstacles</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/settings.py" />
      <source>Select the objects first.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/settings.py" />
      <source>{name} cannot be an obstacle.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/wall.py" />
      <source>Wall</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/wall.py" />
      <source>Walls</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/wall.py" />
      <source>A wall needs a flat face, which {place} is not.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/wall.py" />
      <source>A wall's depth must be above zero, not {depth}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/wall.py" />
      <location filename="../../WaveguideRouter/gui/panels/wall.py" />
      <source>Add wall</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/wall.py" />
      <location filename="../../WaveguideRouter/gui/panels/wall.py" />
      <source>The depth of {name} must be above zero.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/wall.py" />
      <source>{name} has lost its face on {unit}, which was reshaped: add the wall again.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/waveguide.py" />
      <source>Unrouted</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/waveguide.py" />
      <source>Routed</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/waveguide.py" />
      <source>Out of date</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/waveguide.py" />
      <source>Waveguide</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/waveguide.py" />
      <source>Waveguides</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/waveguide.py" />
      <source>Searching for a new route…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/waypoint.py" />
      <source>Waypoint</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/waypoint.py" />
      <source>A waypoint has a point, a tolerance and a direction, but no {key}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/waypoint.py" />
      <source>A waypoint cannot be more than 10 km from the origin.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/waypoint.py" />
      <source>The direction of a waypoint cannot be zero.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/objects/waypoint.py" />
      <location filename="../../WaveguideRouter/gui/panels/waypoints.py" />
      <source>{name} waypoint {n}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/outputs/drawings.py" />
      <source>{name} is in another document.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/outputs/drawings.py" />
      <location filename="../../WaveguideRouter/gui/commands/hardware.py" />
      <source>Make drawings</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/outputs/drawings.py" />
      <source>{name} drawing</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/outputs/drawings.py" />
      <source>{name} solid</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/outputs/out_of_date.py" />
      <source>(out of date)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/outputs/projecting.py" />
      <source>TechDraw gave no view of {name}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/outputs/reports.py" />
      <source>No order of assembly works: a driver for {name} runs into {blocker}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/outputs/reports.py" />
      <location filename="../../WaveguideRouter/gui/commands/hardware.py" />
      <source>Parts list</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/outputs/reports.py" />
      <source>No waveguide is routed yet.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/outputs/reports.py" />
      <source>Nothing can be built. {fault}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/outputs/reports.py" />
      <source>Left out. {fault}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/outputs/reports.py" />
      <source>it is not routed</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/outputs/step.py" />
      <source>the envelope</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/outputs/step.py" />
      <source>the assembly</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/outputs/step.py" />
      <source>{name} could not be written as STEP.</source>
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
      <source>The time limit of Route All cannot be negative.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/preferences.py" />
      <source>Correct the Waveguides page of the preferences: {why}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/recompute.py" />
      <source>It cannot follow: {why}</source>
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
      <source>The angle by which a port may be misaligned</source>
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
      <location filename="../../WaveguideRouter/document/sections.py" />
      <location filename="../../WaveguideRouter/gui/panels/layout.py" />
      <source>Gap between units</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>The least gap between a unit that Optimise Layout moves and any other</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>Fit flanges at the ports, and pairs that split long waveguides into parts</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>Fit brackets from the waveguides to their walls</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>Longest part</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>From flange to flange, along the waveguide</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>Longest span</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>Between two brackets, or a bracket and a port</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>Bracket to flange pair</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>A flange pair gets a bracket this near, where one fits</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>Bracket width</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>Along the waveguide</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>Bracket thickness</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>Of its foot, post and arms</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>Longest bracket arm</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>The farthest that a bracket reaches sideways from its post</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>Bundling cost per mm</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>Draws waveguides beside each other, so that they share brackets; 0 is off</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>Least natural frequency, Hz</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>In Hz; shortens the spans that would vibrate more slowly; 0 is off</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>Screw access</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>A driver must reach every flange screw when its waveguide is fitted</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>Driver diameter</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>Of the free cylinder that each screw needs</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>Driver length</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>Of the free cylinder that each screw needs, from the back of its flange</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>Cost per bracket</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>Draws waveguides into lanes, where they share brackets; 0 is off</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>Cost per design</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>For each distinct design of part or bracket; 0 is off</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>Cost per covered unit</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>For each unit, not its own, that a waveguide passes over; 0 is off</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>Frequency, GHz</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>In GHz; 0 is the middle of the band</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>Band from, GHz</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>In GHz, for limits and matching; with both ends 0, each gauge has its own band</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>Band to, GHz</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>Least return loss, dB</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>In dB; every waveguide must have this much over the whole band; 0 is off</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>Temperature difference, K</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>In K; the drift in phase of each group is stated for this</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>Material</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>A built-in one, or a name of your own with both figures</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>Resistivity, µΩ·cm</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>The resistivity in µΩ·cm; 0 takes that of the built-in material</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>Density, g/cm³</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>In g/cm³; 0 is that of the built-in material</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>Young's modulus, GPa</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>In GPa, for the natural frequency; 0 is that of the built-in material</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>Expansion, ppm/K</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>In millionths per kelvin, for the drift; 0 is that of the built-in material</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>Roughness, µm</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>The roughness of the inner surface, root mean square, in µm</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>Loss per bend, dB</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>In dB, for each bend and twist</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>Loss per flange, dB</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>In dB, for each port and each flange pair</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>Minimise loss</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/document/sections.py" />
      <source>Route for the least loss, not the least cost</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/fabrication/curves.py" />
      <source>Return loss, dB</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/fabrication/curves.py" />
      <source>Insertion loss, dB</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/fabrication/curves.py" />
      <source>Phase beside a straight tube of the same length, °</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/fabrication/curves.py" />
      <source>Group delay, ns</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/background_routing.py" />
      <source>Move {name}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/exchange.py" />
      <source>Lists (*.csv *.xlsx *.tsv *.txt)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/exchange.py" />
      <source>All files (*)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/exchange.py" />
      <source>CSV (*.csv)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/exchange.py" />
      <source>Excel workbook (*.xlsx)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/exchange.py" />
      <source>{count} connections were imported.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/exchange.py" />
      <source>{count} ports were imported.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/exchange.py" />
      <source>No route was placed for {count} of the waveguides.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/exchange.py" />
      <location filename="../../WaveguideRouter/gui/commands/hardware.py" />
      <source>Saved {path}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/exchange.py" />
      <source>Export problem</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/hardware.py" />
      <source>Flanges and brackets are off.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/hardware.py" />
      <source>Fitting flanges and brackets…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/hardware.py" />
      <source>Flanges and brackets are on. Flanges so far: {flanges}; brackets: {brackets}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/hardware.py" />
      <source>Flanges and brackets are on, with warnings.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/hardware.py" />
      <source>Folder for the report</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/hardware.py" />
      <source>Export report</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/hardware.py" />
      <source>Folder for the STEP files</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/hardware.py" />
      <location filename="../../WaveguideRouter/gui/editors/preferences_form.py" />
      <source>Export STEP</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/hardware.py" />
      <source>Saved {count} STEP files in {path}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/hardware.py" />
      <source>Sheets made: {count}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/hardware.py" />
      <location filename="../../WaveguideRouter/gui/panels/check.py" />
      <source>Checking…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/hardware.py" />
      <source>{count} of the waveguides were left out.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/progress.py" />
      <location filename="../../WaveguideRouter/gui/installing.py" />
      <source>Cancel</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/progress.py" />
      <source>Making {name}…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/progress.py" />
      <source>Saving…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Add Port</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Add a port at the opening in the selected face, or on a face, edge, vertex or mesh</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Find All Ports</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Add a port at every standard opening of the selected equipment</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <location filename="../../WaveguideRouter/gui/remedies.py" />
      <source>Add Wall</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Make a flat face a wall that waveguides run along</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <location filename="../../WaveguideRouter/gui/panels/route.py" />
      <source>Route</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Route a waveguide between two ports or faces, or route the selected waveguide again</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Waypoints</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Add, drag, reorder and delete the places that the selected waveguide passes through</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Alternatives</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Step through the best different routes of the selected waveguide</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Change a Route</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Pins, in-line parts, corridors and locks</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Pin Straight</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Set the length of a straight, and refit the others; or free it again</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>In-line Parts</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Choose the parts in the selected waveguides, or make a solid into a part</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Route Along Corridor</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Lead the selected waveguides side by side along the selected sketch or wire</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Move Unit to Fit</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Show how far the selected waveguide ends from its ports, and move a unit</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Lock or Unlock</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Keep the selected waveguides as they are, or free them again</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Reroute All</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Route all waveguides again, except the locked ones</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <location filename="../../WaveguideRouter/gui/panels/check.py" />
      <source>Check</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Test every rule on the document as it is now, and list what is wrong</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <location filename="../../WaveguideRouter/gui/panels/harness.py" />
      <source>Connect</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Join two ports or faces by a thin line, to be routed later</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <location filename="../../WaveguideRouter/gui/editors/preferences_form.py" />
      <source>Route All</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Route all waveguides together, keeping those that are valid</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Optimise Layout</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Swap ports and move units, so that the harness costs less</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <location filename="../../WaveguideRouter/gui/panels/signal.py" />
      <source>Signal</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Plots, matched lengths and phases, and field directions</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Plot Signal</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Plot return loss, insertion loss, phase and delay of the selection, or of all</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Match Lengths</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Make the selected waveguides equally long, and keep them so</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Match Phase</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Make the selected waveguides agree in phase over the band, and keep them so</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <location filename="../../WaveguideRouter/gui/views.py" />
      <source>Flip Field</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Reverse the direction of the electric field at the selected ports</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Harness Table</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>List every waveguide with its status, length, cost and signal</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Flanges and Brackets</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Fit flanges and brackets to every waveguide from now on, or remove them</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Obstacles</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>What waveguides must avoid, and the room that is left</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Exclude from Obstacles</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Let waveguides pass through the selected objects</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Add Keep-Out</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Keep waveguides out of the selected solids, even while they are hidden</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Reset Obstacles</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Make the selected objects ordinary obstacles again</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Show Cells</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Show or hide the cells of free space, which only the published methods use</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Catalogue and Rules</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Edit, import or export this document's gauges, bends, costs, flanges and rules</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Routing Settings</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Show this document's clearance and other rules in the property editor</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Open Example</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Open a small payload with its ports connected, ready to route</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Open Bare Example</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Open the example's equipment without walls or ports, as the tutorial starts from it</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Import and Export</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Connection lists, port tables, and problem and result files</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Import Connections…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Add the connections of a CSV or XLSX list</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Export Connections…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Save all connections as a CSV or XLSX list</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Export connections</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Import Ports…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Add the ports of a CSV or XLSX table</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Export Ports…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Save all ports as a CSV or XLSX table</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Export ports</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Import Problem…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Open a problem file as a new document</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Export Problem…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Save the document as a problem file, to route it on the command line</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Import Result…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Check the routes of a result file, and place those that are valid</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Fabrication</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>The report, the parts list, STEP files and drawings</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Export Report…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Save the HTML report, the parts list, the bend tables and the Touchstone files</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Parts List</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>List equal parts and brackets in a spreadsheet</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Export STEP…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Save each part and bracket, and their assembly, as STEP files</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Make Drawings</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/commands/table.py" />
      <source>Make a dimensioned sheet for each part of the selected waveguides, or of all</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/catalogue.py" />
      <source>Catalogue and rules of {name}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/catalogue.py" />
      <source>Gauges</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/catalogue.py" />
      <source>Parts</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/catalogue.py" />
      <source>Import…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/catalogue.py" />
      <source>Export…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/catalogue.py" />
      <source>Copy…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/catalogue.py" />
      <source>Add a gauge that starts as a copy of this one</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/catalogue.py" />
      <source>Standard…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/catalogue.py" />
      <source>Add a built-in gauge that this catalogue lacks</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/catalogue.py" />
      <location filename="../../WaveguideRouter/gui/editors/parts_form.py" />
      <location filename="../../WaveguideRouter/gui/inputs.py" />
      <source>Remove</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/catalogue.py" />
      <source>row {n}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/catalogue.py" />
      <source>{fault} (lengths in mm)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/catalogue.py" />
      <source>Ports use {names}: without it their waveguides will be out of date.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/catalogue.py" />
      <source>The document stores these, and routes the same on every machine.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/catalogue.py" />
      <source>Copy gauge</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/catalogue.py" />
      <location filename="../../WaveguideRouter/gui/editors/gauge_form.py" />
      <location filename="../../WaveguideRouter/gui/editors/parts_form.py" />
      <location filename="../../WaveguideRouter/gui/panels/check.py" />
      <location filename="../../WaveguideRouter/gui/panels/harness_table.py" />
      <location filename="../../WaveguideRouter/gui/panels/inline_parts.py" />
      <source>Name</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/catalogue.py" />
      <source>The catalogue has a gauge {name} already.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/catalogue.py" />
      <source>Add standard gauge</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/catalogue.py" />
      <location filename="../../WaveguideRouter/gui/editors/parts_form.py" />
      <location filename="../../WaveguideRouter/gui/editors/preferences_form.py" />
      <location filename="../../WaveguideRouter/gui/panels/ends.py" />
      <location filename="../../WaveguideRouter/gui/panels/port.py" />
      <source>Gauge</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/catalogue.py" />
      <source>Read {path}. OK applies it.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/catalogue.py" />
      <source>Export catalogue</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/catalogue.py" />
      <source>Wrote {path}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/gauge_form.py" />
      <location filename="../../WaveguideRouter/gui/panels/matching.py" />
      <source>Give both ends of the band, or neither.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/gauge_form.py" />
      <source>Kind</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/gauge_form.py" />
      <source>Angle</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/gauge_form.py" />
      <source>Radius</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/gauge_form.py" />
      <location filename="../../WaveguideRouter/gui/panels/harness_table.py" />
      <location filename="../../WaveguideRouter/gui/panels/layout.py" />
      <location filename="../../WaveguideRouter/gui/panels/steering.py" />
      <source>Cost</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/gauge_form.py" />
      <source>Gentle</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/gauge_form.py" />
      <source>Leg</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/gauge_form.py" />
      <location filename="../../WaveguideRouter/gui/editors/parts_form.py" />
      <source>Order no.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/gauge_form.py" />
      <source>Twist</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/gauge_form.py" />
      <location filename="../../WaveguideRouter/gui/panels/harness_table.py" />
      <location filename="../../WaveguideRouter/gui/panels/layout.py" />
      <location filename="../../WaveguideRouter/gui/panels/steering.py" />
      <source>Bends</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/gauge_form.py" />
      <source>For a twist, give its length in place of a radius.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/gauge_form.py" />
      <source>A gentle bend is used only where the signal needs it.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/gauge_form.py" />
      <source>A stock bend has a leg, from each of its flanges to the corner.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/gauge_form.py" />
      <source>Section</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/gauge_form.py" />
      <source>Inner</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/gauge_form.py" />
      <source>Outer</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/gauge_form.py" />
      <location filename="../../WaveguideRouter/gui/panels/matching.py" />
      <source>Band</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/gauge_form.py" />
      <source>The broad side comes first. The band may be left empty.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/gauge_form.py" />
      <source>Flange</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/gauge_form.py" />
      <source>Size</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/gauge_form.py" />
      <source>Thickness</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/gauge_form.py" />
      <source>Hole size</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/gauge_form.py" />
      <source>± along broad</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/gauge_form.py" />
      <source>± along narrow</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/gauge_form.py" />
      <source>Each row is a screw hole and its mirror images.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/parts_form.py" />
      <source>Give each in-line part a name of its own.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/parts_form.py" />
      <location filename="../../WaveguideRouter/gui/panels/harness_table.py" />
      <location filename="../../WaveguideRouter/gui/panels/layout.py" />
      <location filename="../../WaveguideRouter/gui/panels/steering.py" />
      <source>Length</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/parts_form.py" />
      <source>Broad</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/parts_form.py" />
      <source>Narrow</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/parts_form.py" />
      <location filename="../../WaveguideRouter/gui/panels/inline_parts.py" />
      <source>Loss, dB</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/parts_form.py" />
      <location filename="../../WaveguideRouter/gui/panels/inline_parts.py" />
      <source>Mass, g</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/parts_form.py" />
      <source>Part {n}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/parts_form.py" />
      <source>Touchstone</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/parts_form.py" />
      <location filename="../../WaveguideRouter/gui/panels/inline_parts.py" />
      <source>In-line parts</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/parts_form.py" />
      <source>Its body is centred on the guide. A part that is a solid has the sizes of that solid.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/parts_form.py" />
      <source>Other gauge</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/parts_form.py" />
      <source>Tapers</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/parts_form.py" />
      <source>A taper joins ports of its two gauges, either way.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/parts_form.py" />
      <source>Read…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/parts_form.py" />
      <source>Read Touchstone file</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/preferences_form.py" />
      <source>Defaults</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/preferences_form.py" />
      <source>Only the built-in gauges</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/preferences_form.py" />
      <source>Its gauges add to the built-in ones, or take their place</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/preferences_form.py" />
      <source>Browse…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/preferences_form.py" />
      <source>Wall depth</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/preferences_form.py" />
      <source>Time limit of a reroute</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/preferences_form.py" />
      <source>For each waveguide in a recompute; 0 is no limit</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/preferences_form.py" />
      <source>New ports and walls</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/preferences_form.py" />
      <source>New documents</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/preferences_form.py" />
      <source>Catalogue file</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/preferences_form.py" />
      <location filename="../../WaveguideRouter/gui/panels/route_all.py" />
      <source>Effort</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/preferences_form.py" />
      <source>The room that the harness and its tools need</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/preferences_form.py" />
      <source>Write the envelope too</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/preferences_form.py" />
      <source>{title} of new documents</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/preferences_form.py" />
      <source>The Waveguide Router preferences were not saved. {why}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/editors/preferences_form.py" />
      <source>A document keeps its own copy: change that with Waveguides &gt; Catalogue and Rules.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/file_dialogs.py" />
      <source>JSON (*.json)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/inputs.py" />
      <source>{name}: cannot read “{text}”. Type a value such as {example}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/inputs.py" />
      <source>Quick</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/inputs.py" />
      <source>Normal</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/inputs.py" />
      <source>Thorough</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/inputs.py" />
      <location filename="../../WaveguideRouter/gui/panels/advanced.py" />
      <location filename="../../WaveguideRouter/gui/panels/layout.py" />
      <source>Time limit</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/inputs.py" />
      <source>More effort takes longer, and lowers the cost</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/inputs.py" />
      <source>For the whole search, such as 5 min; 0 is no limit</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/inputs.py" />
      <location filename="../../WaveguideRouter/gui/panels/waypoints.py" />
      <source>Add</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/installing.py" />
      <source>Install libraries…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/installing.py" />
      <source>Install the Python libraries that the router lacks</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/installing.py" />
      <source>Waveguide Router: libraries</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/installing.py" />
      <source>Install</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/installing.py" />
      <source>Close</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/installing.py" />
      <source>Also install {name}, which the Addon Manager does not offer</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/installing.py" />
      <source>Routing works without it: scipy's solver is used instead</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/installing.py" />
      <source>All libraries that routing needs are installed.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/installing.py" />
      <source>Routing needs these Python libraries: {names}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/installing.py" />
      <source>These are optional, and are tried too: {names}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/installing.py" />
      <source>They are downloaded with pip into {folder}. FreeCAD's own numpy and scipy stay as they are.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/installing.py" />
      <source>Starting pip…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/installing.py" />
      <source>The libraries are installed.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/installing.py" />
      <source>Routing works without these, which were not installed: {names}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/installing.py" />
      <source>Restart FreeCAD to use them.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/messages.py" />
      <source>Waveguide Router</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/messages.py" />
      <source>… and {count} more.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/messages.py" />
      <source>Not all of the equipment could be read.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/messages.py" />
      <source>The Python package {name} is needed, but is not installed.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/advanced.py" />
      <source>Default</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/advanced.py" />
      <source>Method</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/advanced.py" />
      <source>Heuristic</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/advanced.py" />
      <source>Weight</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/advanced.py" />
      <source>Advanced</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/check.py" />
      <source>Gap</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/check.py" />
      <source>Finding</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/check.py" />
      <source>Check again</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/check.py" />
      <source>Violations: {violations}. Warnings: {warnings}. Notes: {notes}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/check.py" />
      <source>All rules hold.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/corridor.py" />
      <source>Select one sketch or wire, and the waveguides that follow it.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/corridor.py" />
      <source>The corridor or a waveguide was deleted: select them again.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/corridor.py" />
      <source>{names} will run on these lanes. Their present waypoints are replaced.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/corridor.py" />
      <source>Waveguides in the corridor: {count}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/ends.py" />
      <source>{name} is not a port: pick a port's arrow, or a face for a new port.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/ends.py" />
      <source>{name} was deleted: pick another face.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/freedoms_form.py" />
      <source>Units</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/freedoms_form.py" />
      <source>Distances</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/freedoms_form.py" />
      <source>{unit} moves with {other}, so that one must be free to move by itself.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/freedoms_form.py" />
      <source>A distance needs two units, and its least must be below its most.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/freedoms_form.py" />
      <source>May move</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/freedoms_form.py" />
      <source>As set</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/freedoms_form.py" />
      <source>None</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/freedoms_form.py" />
      <source>Half turns</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/freedoms_form.py" />
      <source>Quarter turns</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/freedoms_form.py" />
      <source>Whole wall</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/freedoms_form.py" />
      <source>Grid</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/freedoms_form.py" />
      <source>Nothing</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/freedoms_form.py" />
      <source>Turns</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/freedoms_form.py" />
      <source>Zone</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/freedoms_form.py" />
      <source>Moves with</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/freedoms_form.py" />
      <source>The pitch of a grid cannot be negative.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/freedoms_form.py" />
      <location filename="../../WaveguideRouter/gui/panels/harness_table.py" />
      <location filename="../../WaveguideRouter/gui/panels/matching.py" />
      <source>Group</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/freedoms_form.py" />
      <source>Select ports, and name their group. Those of one group may be swapped.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/freedoms_form.py" />
      <source>Least</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/freedoms_form.py" />
      <source>Most</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/freedoms_form.py" />
      <location filename="../../WaveguideRouter/gui/panels/port.py" />
      <source>Unit</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/freedoms_form.py" />
      <source>Other</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/freedoms_form.py" />
      <source>Each row limits the gap between two units.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/harness.py" />
      <location filename="../../WaveguideRouter/gui/panels/route.py" />
      <source>Pick the first port in the 3D view, or a face for a new port.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/harness.py" />
      <source>From {name}: pick the second port or face.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/harness.py" />
      <source>These faces have no standard opening. Choose a gauge, and click Connect.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/harness.py" />
      <location filename="../../WaveguideRouter/gui/panels/inline_parts.py" />
      <source>A port was deleted: pick another.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/harness.py" />
      <source>{name} joins {start} to {end}. Pick the next two ports.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/harness_table.py" />
      <location filename="../../WaveguideRouter/gui/panels/route.py" />
      <source>From</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/harness_table.py" />
      <location filename="../../WaveguideRouter/gui/panels/route.py" />
      <source>To</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/harness_table.py" />
      <source>Status</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/harness_table.py" />
      <source>Return loss</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/harness_table.py" />
      <location filename="../../WaveguideRouter/gui/panels/layout.py" />
      <source>Loss</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/harness_table.py" />
      <source>Phase</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/harness_table.py" />
      <source>Delay</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/harness_table.py" />
      <source>Spread</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/harness_table.py" />
      <source>Reason</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/harness_table.py" />
      <source>The least in the band</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/harness_table.py" />
      <source>The most insertion loss in the band</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/harness_table.py" />
      <source>Of S21 at the working frequency, polarity included</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/harness_table.py" />
      <source>The most group delay in the band</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/harness_table.py" />
      <source>The most that two members of its group differ in phase</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/harness_table.py" />
      <source>Harness</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/harness_table.py" />
      <source>There are no waveguides.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/harness_table.py" />
      <source>{status}, locked</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/harness_table.py" />
      <source> In all: {length}, {bends} bends, cost {cost}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/inline_parts.py" />
      <source>Select waveguides, or the inlet and then the outlet of a solid.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/inline_parts.py" />
      <source>List the parts in their order from {port}. A part must begin within its distance.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/inline_parts.py" />
      <source>The catalogue has no in-line parts: add one under Parts in Catalogue and Rules.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/inline_parts.py" />
      <source>Within</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/inline_parts.py" />
      <source>Part</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/inline_parts.py" />
      <location filename="../../WaveguideRouter/gui/panels/matching.py" />
      <source>A waveguide was deleted: select them again.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/inline_parts.py" />
      <source>New in-line part</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/inline_parts.py" />
      <source>The signal enters at {inlet} and leaves at {outlet}. The solid will be no obstacle.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/inline_parts.py" />
      <source>{name} is in the catalogue. Select waveguides to give it to.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/layout.py" />
      <source>Seed</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/layout.py" />
      <source>Moved</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/layout.py" />
      <source>Swapped</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/layout.py" />
      <source>Saves</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/layout.py" />
      <source>Today</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/layout.py" />
      <source>Proposal</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/layout.py" />
      <source>Change what may move</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/layout.py" />
      <source>Stop, and show the best so far</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/layout.py" />
      <source>Tick the units that may move along their walls, and click Search.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/layout.py" />
      <source>A unit or a port was deleted: start Optimise Layout again.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/layout.py" />
      <location filename="../../WaveguideRouter/gui/panels/route.py" />
      <location filename="../../WaveguideRouter/gui/panels/route_all.py" />
      <location filename="../../WaveguideRouter/gui/panels/steering.py" />
      <source>Accept</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/layout.py" />
      <source>Search</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/layout.py" />
      <source>Step through the proposals. The ghosts show where the units would stand.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/layout.py" />
      <source>No better layout was found.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/layout.py" />
      <source>Mass</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/layout.py" />
      <source>Moving the units…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/layout.py" />
      <source>The layout saves {share:.1f} %.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/matching.py" />
      <source>Select the waveguides that must be equally long.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/matching.py" />
      <source>By how much the longest and the shortest may differ</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/matching.py" />
      <location filename="../../WaveguideRouter/gui/panels/port.py" />
      <location filename="../../WaveguideRouter/gui/panels/waypoints.py" />
      <source>Tolerance</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/matching.py" />
      <source>{names} will be made as long as the longest in the group.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/matching.py" />
      <source>Group {name} is {length} long.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/matching.py" />
      <source>Select the waveguides that must agree in phase.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/matching.py" />
      <source>By how much any two may differ, anywhere in the band</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/matching.py" />
      <source>Leave it empty for the band of the document, or else of the gauge</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/matching.py" />
      <source>Each waveguide leads the one that was selected before it by this much</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/matching.py" />
      <source>Step</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/matching.py" />
      <source>They agree only at this frequency. Steps hold there, or else in mid-band</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/matching.py" />
      <source>Only at</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/matching.py" />
      <source>{names} will agree in phase, polarity included.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/port.py" />
      <source>Select the equipment first.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/port.py" />
      <source>The selection has no free standard opening without a port.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/port.py" />
      <source>New ports: {list}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/port.py" />
      <location filename="../../WaveguideRouter/gui/panels/wall.py" />
      <source>Edit {name}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/port.py" />
      <source>Centre {axis}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/port.py" />
      <source>Flip</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/port.py" />
      <source>Turn 90°</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/port.py" />
      <location filename="../../WaveguideRouter/gui/panels/waypoints.py" />
      <source>Direction</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/port.py" />
      <source>Broad side</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/port.py" />
      <source>Flip the field</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/port.py" />
      <source>The small arrow shows the electric field at phase zero</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/port.py" />
      <source>± along the narrow side</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/port.py" />
      <source>± along the broad side</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/port.py" />
      <source>± outward</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/port.py" />
      <source>Pick a face, an edge, a vertex or a mesh in the 3D view.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/port.py" />
      <source>The port was deleted.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/port.py" />
      <source>What the port's straight and flange may come near</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/port.py" />
      <source>Its unit is now {names}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/port.py" />
      <source>A new gauge is given to {name} too.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/port.py" />
      <source>Edit port</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/port.py" />
      <source>Found an opening in {name}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/port.py" />
      <source>Automatic</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/port.py" />
      <source>All of {name}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/port.py" />
      <source>{name} alone</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/route.py" />
      <source>Zoom to the blockage</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/route.py" />
      <source>Route with custom bends</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/route.py" />
      <source>Allow made-to-order angles in this document, and use the fewest</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/route.py" />
      <source>{count} objects are selected: pick two ports or faces.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/route.py" />
      <source>Pick the second port or face in the 3D view.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/route.py" />
      <source>These faces have no standard opening. Choose a gauge, and click Route.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/route.py" />
      <source>New port on {name}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/route.py" />
      <source>Pick two ports or faces, in the 3D view or from the lists.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/route.py" />
      <source>Best so far: {route}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/route.py" />
      <source>A port was deleted during the search.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/route.py" />
      <source>{length}, 1 bend</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/route.py" />
      <source>{length}, {n} bends</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/route_all.py" />
      <source>Reroute all</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/route_all.py" />
      <source>Start again with these</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/route_all.py" />
      <source>Accept ends the search for a lower cost, and finishes the harness.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/route_all.py" />
      <source>Cancel keeps the routes so far; Discard leaves the document as it was.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/route_all.py" />
      <source>Finishing the harness…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/route_all.py" />
      <source>Stopping…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/route_all.py" />
      <source>Discard</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/route_all.py" />
      <source>Routed so far: {routed} of {count}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/route_all.py" />
      <source>Total cost: {cost}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/route_all.py" />
      <source>That is {share} % less than at first.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/route_all.py" />
      <source>Building the solids…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/route_all.py" />
      <source>The total cost is {cost}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/route_all.py" />
      <source>That is the optimum.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/route_all.py" />
      <source>The optimum is at most {share} % lower.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/signal.py" />
      <source>Simulated without flange misalignment and tolerances. Red dashes are limits.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/signal.py" />
      <source>Group {name} agrees within {spread}°.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/signal.py" />
      <source>Click a waveguide to see its signal.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/steering.py" />
      <source>Alternatives for {name}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/steering.py" />
      <source>{n} (now)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/steering.py" />
      <source>Step through the routes with a click or the arrow keys.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/steering.py" />
      <source>No other route that is really different was found.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/steering.py" />
      <source>Pin a straight of {name}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/steering.py" />
      <source>{name} (pinned)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/steering.py" />
      <source>Unpin</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/steering.py" />
      <source>The other straights cannot make up for this length.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/steering.py" />
      <source>The waveguide will be {length} long.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/steering.py" />
      <source>Move a unit to fit {name}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/steering.py" />
      <source>{name} ends right on both ports. Give a port a Tolerance to let its end float.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/steering.py" />
      <source>Move</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/steering.py" />
      <source>The waveguide ends within the port's tolerance, but not on the port.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/steering.py" />
      <source>Without the move there is no route.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/steering.py" />
      <source>That saves {n} bends and collides with nothing.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/steering.py" />
      <source>Move {unit}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/wall.py" />
      <source>Depth</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/wall.py" />
      <source>How far from the wall a bracket reaches</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/wall.py" />
      <source>Pick the flat face of a panel in the 3D view.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/wall.py" />
      <source>The wall was deleted.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/wall.py" />
      <source>Edit wall</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/wall.py" />
      <source>Waveguides will run in the layer above {name} {face}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/waypoints.py" />
      <source>Waypoints of {name}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/waypoints.py" />
      <source>Delete</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/waypoints.py" />
      <source>Up</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/waypoints.py" />
      <source>Down</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/waypoints.py" />
      <source>Click the waveguide or a surface to add a waypoint. Drag it, or one of its arrows.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/waypoints.py" />
      <source>{why}. The waveguide stays as it was.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/work_panel.py" />
      <location filename="../../WaveguideRouter/gui/readiness.py" />
      <source>Reading the equipment…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/panels/work_panel.py" />
      <source>Searching…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/precompile.py" />
      <source>Compiling the waveguide router. This happens once, and takes up to a minute.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/precompile.py" />
      <source>The waveguide router is ready.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/readiness.py" />
      <source>Waiting for the waveguides to follow the last change…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/remedies.py" />
      <source>Unpin and go on</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/remedies.py" />
      <source>Unlock and go on</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/remedies.py" />
      <source>Delete it and go on</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/remedies.py" />
      <source>Delete waveguide</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/scene/notice.py" />
      <source>… and {count} more: see Check.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/selection.py" />
      <source>Select one waveguide first.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/gui/views.py" />
      <source>List pieces</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/model/pieces.py" />
      <source>straight</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/model/pieces.py" />
      <source>H bend</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/model/pieces.py" />
      <source>E bend</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/model/pieces.py" />
      <source>twist</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/model/pieces.py" />
      <source>part</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../../WaveguideRouter/model/pieces.py" />
      <source>taper</source>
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