"""The routing problem and its answer, as frozen values. Units are mm and degrees."""
