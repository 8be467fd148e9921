# Debian's own Python, because Debian's FreeCAD is built against it.
SYSTEM_PYTHON := /usr/bin/python3
# Without Qt's SVG plug-in, which Debian 12 calls libqt6svg6, FreeCAD 1.1 shows no icons.
PACKAGES := freecad xvfb xauth xdotool imagemagick python3-venv python3-pip libgl1-mesa-dri \
  fonts-dejavu-core
VENV ?= .venv
BIN := $(VENV)/bin
BIN2 := .venv-numpy2/bin
# With a cache of its own, so that the loops are compiled under numpy 2 too.
ON_NUMPY2 := WAVEGUIDE_ROUTER_CACHE="$(CURDIR)/.venv-numpy2/cache" $(BIN2)/python
COMPILE := -c "from WaveguideRouter.search.warmup import warm_up_aloud; warm_up_aloud()"
SUDO := $(if $(filter 0,$(shell id -u)),,sudo)
add_freecad = echo /usr/lib/freecad/lib > \
  "$$($(1)/python -c 'import site; print(site.getsitepackages()[0])')/freecad.pth"

.PHONY: demo pictures translations setup system lint test test-numpy2 bench

setup: system .venv/installed

packages:
	@echo $(PACKAGES) qt6-svg-plugins

system:
	@dpkg -s $(PACKAGES) >/dev/null 2>&1 || { $(SUDO) apt-get update -qq && \
	  $(SUDO) env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq $(PACKAGES); }

# numpy 1.26 is what FreeCAD's bundles carry, and Debian's Qt bindings predate numpy 2.
.venv/installed: pyproject.toml | system
	$(SYSTEM_PYTHON) -m venv --system-site-packages .venv
	$(BIN)/pip install --quiet --editable ".[dev]" "numpy<2"
	$(call add_freecad,$(BIN))
	touch $@

.venv-numpy2/installed: pyproject.toml | system
	$(SYSTEM_PYTHON) -m venv .venv-numpy2
	$(BIN2)/pip install --quiet --upgrade --editable ".[test]" "numpy>=2"
	$(call add_freecad,$(BIN2))
	touch $@

lint: setup
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

test: lint .venv-numpy2/installed
	$(BIN)/python $(COMPILE)
	$(BIN)/pytest -n 2
	$(ON_NUMPY2) $(COMPILE)
	$(ON_NUMPY2) -m pytest -n 2 tests/search/test_router.py tests/space tests/test_fallbacks.py

# All that runs without the GUI, on the newest numpy, scipy and numba.
test-numpy2: .venv-numpy2/installed
	$(ON_NUMPY2) $(COMPILE)
	$(ON_NUMPY2) -m pytest -n 2 --ignore tests/gui

bench: setup
	$(BIN)/python -m benchmarks.run $(ARGS)

# With a screen, FreeCAD stays open on the result.
demo: setup
	$(BIN)/python $(COMPILE)
	$(BIN)/python -m tools.launcher $(if $(DISPLAY)$(WAYLAND_DISPLAY),--screen) \
	  tools/demo.py build/demo

pictures: setup
	$(BIN)/python -m tools.launcher docs/images/regenerate.py

# Renews the template. Each language's .ts is merged with it, and compiled by Qt's Linguist tools.
translations: setup
	$(BIN)/python -m tools.extract_texts
	cd resources/translations && for ts in $(notdir $(wildcard resources/translations/*_*.ts)); do \
	  lconvert -i WaveguideRouter.ts $$ts -o $$ts && lrelease $$ts || exit 1; done
