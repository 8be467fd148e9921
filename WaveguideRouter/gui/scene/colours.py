"""The colours of lines over the 3D view. All are mid tones, to show in a light and a dark theme."""

PREVIEW, FAULT = (0.9, 0.42, 0.0), (1.0, 0.1, 0.1)
CHOSEN = (0.15, 0.42, 1.0)  # stands out against a waveguide
FAINT = (0.48, 0.48, 0.52)
SELECTED = (0.0, 0.62, 0.05)
WAYPOINT = (0.0, 0.53, 0.2)
CELL_EDGE = (0.0, 0.48, 0.78)
X_AXIS, Y_AXIS, Z_AXIS = (0.95, 0.1, 0.1), (0.0, 0.6, 0.0), (0.2, 0.4, 1.0)
