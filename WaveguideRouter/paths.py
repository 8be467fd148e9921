"""Where the bundled data and the user's cache are."""

import os
import sys
from pathlib import Path

PACKAGE = Path(__file__).resolve().parent
# A wheel carries the resources inside the package; a clone has them beside it.
RESOURCES = (PACKAGE if (PACKAGE / "resources").is_dir() else PACKAGE.parent) / "resources"


def cache_folder() -> Path:
    """The user's own cache, since the add-on's folder may be read-only."""
    if chosen := os.environ.get("WAVEGUIDE_ROUTER_CACHE"):
        return Path(chosen)
    if sys.platform == "win32":
        base = os.environ.get("LOCALAPPDATA") or Path.home() / "AppData" / "Local"
    elif sys.platform == "darwin":
        base = Path.home() / "Library" / "Caches"
    else:
        base = os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache"
    return Path(base) / "WaveguideRouter"
