<?xml version="1.0" encoding="UTF-8" standalone="no" ?>
<package format="1" xmlns="https://wiki.freecad.org/Package_Metadata">
  <name>WaveguideRouter</name>
  <description>Routes rigid rectangular waveguides around the equipment of a satellite payload.</description>
  <version>0.1.0</version>
  <date>2026-12-20</date>
  <maintainer email="maintainers@users.noreply.waveguiderouter.example">Waveguiderouter maintainers</maintainer>
  <license file="LICENSE">LGPL-2.1-or-later</license>
  <!-- Before publishing, add the address and branch here: see Publishing in docs/using/install.md. -->
  <pythonmin>3.10</pythonmin>
  <icon>resources/icons/workbench.svg</icon>
  <content>
    <workbench>
      <classname>WaveguideRouterWorkbench</classname>
      <subdirectory>./</subdirectory>
      <freecadmin>0.20.0</freecadmin>
      <depend type="python">numpy</depend>
      <depend type="python">scipy</depend>
      <depend type="python">trimesh</depend>
      <depend type="python">shapely</depend>
      <depend type="python">networkx</depend>
      <depend type="python">numba</depend>
      <depend type="python" optional="true">triangle</depend>
      <depend type="python" optional="true">openpyxl</depend>
      <tag>waveguide</tag>
      <tag>routing</tag>
      <tag>RF</tag>
    </workbench>
  </content>
</package>
