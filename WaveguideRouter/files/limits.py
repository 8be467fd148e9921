"""What a file may hold. All are far above real use; docs/reference/formats.md lists them."""

FILE_BYTES = 64_000_000
WORKBOOK_BYTES = 200_000_000  # of an XLSX file, unpacked
MESH_BYTES = 200_000_000
NESTING = 20
VALUES = 3_000_000  # numbers, texts, lists and objects in one file
NAME_LENGTH = 500

MAGNITUDE = 1e8  # of any coordinate or length; beyond it, rounding nears the checker's tolerance
COST = 1e12

GAUGES = 1_000
CATALOGUE_BENDS = 100
CATALOGUE_PARTS = 1_000  # and as many tapers
FREQUENCIES = 20_001  # of a part's S-parameters
CONNECTION_PARTS = 12
ROUTE_BENDS = 200
CONNECTIONS = 50_000
TURNS = 72
WAYPOINTS = 100
WALLS = 2_000
OUTLINE_POINTS = 20_000
HOLES = 2_000
COMPONENTS = 100_000
VERTICES = 200_000
TRIANGLES = 4_000_000  # of all the meshes of one problem
RETURN_LOSS = 80  # dB; no flange is that good
