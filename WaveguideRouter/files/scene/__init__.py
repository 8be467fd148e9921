"""The harness in 3D: its bodies, their GLB file, and the report's viewer."""
