# Debian's own Python, because Debian's FreeCAD is built against it.
SYSTEM_PYTHON := /usr/bin/python3
# The suites that carry FreeCAD 0.20, 1.0 and 1.1.
SUITES := bookworm trixie forky
SUITE := $(shell . /etc/os-release && echo $$VERSION_CODENAME)
LAST_SUITE := $(lastword $(SUITES))
OTHER_SUITES := $(filter-out $(SUITE),$(SUITES))
# Without Qt 6's SVG plug-in, FreeCAD 1.1 shows no icons.
PACKAGES := freecad xvfb xauth xdotool imagemagick python3-venv python3-pip libgl1-mesa-dri \
  fonts-dejavu-core $(if $(filter bookworm trixie,$(SUITE)),,qt6-svg-plugins)
# The report is tested in a browser, on the host only.
BROWSER := chromium chromium-driver poppler-utils
VENV ?= .venv
BIN := $(VENV)/bin
NEWEST := $(VENV)-numpy2
OLDEST := $(VENV)-oldest
JOBS ?= 2
COMPILE := -c "from WaveguideRouter.pipeline import load_router; load_router()"
SUDO := $(if $(filter 0,$(shell id -u)),,sudo)
# Imported as a library, FreeCAD 1.x does not find these folders, and crashes without them.
FREECAD_PATH := /usr/lib/freecad/lib $(addprefix /usr/share/freecad/,Mod/Part Mod/Material Ext)
add_freecad = printf '%s\n' $(FREECAD_PATH) > \
  "$$($(1)/bin/python -c 'import site; print(site.getsitepackages()[0])')/freecad.pth"
# What depends on FreeCAD's version; and the router, which trixie runs on numpy 2.
VERSION_TESTS := tests/document tests/gui tests/install
ROUTER_TESTS := tests/search/test_router.py tests/space tests/test_fallbacks.py
OLDEST_TESTS := tests/published/test_milp_solvers.py tests/test_fallbacks.py \
  tests/files/test_meshes.py tests/files/test_workbooks.py tests/fabrication/test_glb.py

.PHONY: setup packages system compiled lint test test-versions roots test-numpy2 bench demo \
  pictures translations test-oldest browser

setup: $(VENV)/linters

packages:
	@echo $(PACKAGES)

system:
	@dpkg -s $(PACKAGES) >/dev/null 2>&1 || { $(SUDO) apt-get update -qq && \
	  $(SUDO) env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq $(PACKAGES); }

browser: system
	@dpkg -s $(BROWSER) >/dev/null 2>&1 || { $(SUDO) apt-get update -qq && \
	  $(SUDO) env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $(BROWSER); }

# numpy 1.26 is what FreeCAD's bundles carry, and Debian 12's Qt bindings predate numpy 2.
$(VENV)/installed: pyproject.toml | system
	$(SYSTEM_PYTHON) -m venv --system-site-packages $(VENV)
	$(BIN)/pip install --quiet --editable ".[test]" "numpy<2; python_version < '3.13'"
	$(call add_freecad,$(VENV))
	touch $@

# Each numpy declares other types, so mypy reads those of one release on every host.
$(VENV)/linters: $(VENV)/installed
	$(BIN)/pip install --quiet --editable ".[dev]"
	$(BIN)/pip install --quiet --upgrade --no-compile --target $(VENV)/types \
	  --python-version 3.11 --only-binary :all: "numpy==1.26.*"
	touch $@

$(NEWEST)/installed: pyproject.toml | system
	$(SYSTEM_PYTHON) -m venv $(NEWEST)
	$(NEWEST)/bin/pip install --quiet --upgrade --editable ".[test]" "numpy>=2"
	$(call add_freecad,$(NEWEST))
	touch $@

compiled: $(VENV)/installed
	$(BIN)/python $(COMPILE)

lint: setup
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	PYTHONPATH=$(VENV)/types $(BIN)/mypy
	$(BIN)/lint-imports

# Linting and compiling take one core each.
test: setup browser
	$(MAKE) --no-print-directory -j $(JOBS) lint compiled
	$(BIN)/python -m pytest -n $(JOBS)

# The other two FreeCADs, side by side, each in a root of its own Debian suite.
test-versions:
	$(MAKE) --no-print-directory -j $(JOBS) --keep-going --output-sync $(OTHER_SUITES:%=test-on-%)

roots: $(OTHER_SUITES:%=root-%)

$(SUITES:%=root-%): root-%:
	tools/in_root.sh $* make compiled

$(SUITES:%=test-on-%): test-on-%: root-%
	tools/in_root.sh $* python -m pytest $(VERSION_TESTS) \
	  $(if $(filter trixie,$*),$(ROUTER_TESTS))

# All that runs without the GUI, on the newest numpy, scipy and numba. It has a cache of its own,
# so that the loops are compiled under these too.
test-numpy2: export WAVEGUIDE_ROUTER_CACHE = $(CURDIR)/$(NEWEST)/cache
test-numpy2: $(NEWEST)/installed
	$(NEWEST)/bin/python $(COMPILE)
	$(NEWEST)/bin/python -m pytest -n $(JOBS) --ignore tests/gui

# Each library at the oldest release that pyproject.toml allows. Then the MILP on scipy 1.11,
# whose sparse indices differ from those of both 1.10 and the newest.
test-oldest: export WAVEGUIDE_ROUTER_CACHE = $(CURDIR)/$(OLDEST)/cache
test-oldest: $(OLDEST)/installed
	$(OLDEST)/bin/python -m pytest $(OLDEST_TESTS)
	PYTHONPATH=$(OLDEST)/scipy-1.11 $(OLDEST)/bin/python -m pytest $(firstword $(OLDEST_TESTS))

$(OLDEST)/installed: pyproject.toml | system
	$(SYSTEM_PYTHON) -m venv --clear $(OLDEST)
	sed -n '/^dependencies/,/^]/s/^  "\([a-z]*\)>=\(.*\)",$$/\1==\2/p' $< > $(OLDEST)/pins.txt
	$(OLDEST)/bin/pip install --quiet --no-compile -r $(OLDEST)/pins.txt pytest
	$(OLDEST)/bin/pip install --quiet --no-compile --no-deps -t $(OLDEST)/scipy-1.11 "scipy==1.11.*"
	touch $@

bench: setup
	$(BIN)/python -m benchmarks.run $(ARGS)

# With a screen, FreeCAD stays open on the result.
demo: compiled
	$(BIN)/python -m tools.launcher $(if $(DISPLAY)$(WAYLAND_DISPLAY),--screen) \
	  tools/demo.py build/demo

# The manual shows the newest FreeCAD.
pictures: $(VENV)/installed $(if $(filter $(SUITE),$(LAST_SUITE)),compiled,root-$(LAST_SUITE))
	for script in regenerate repeater; do \
	  $(if $(filter $(SUITE),$(LAST_SUITE)),$(BIN)/,tools/in_root.sh $(LAST_SUITE) )python \
	  -m tools.launcher docs/images/$$script.py || exit 1; done
	$(BIN)/python docs/images/diagrams.py

# Renews the template. Each language's .ts is merged with it, and compiled by Qt's Linguist tools.
translations: setup
	$(BIN)/python -m tools.extract_texts
	cd resources/translations && for ts in $(notdir $(wildcard resources/translations/*_*.ts)); do \
	  lconvert -i WaveguideRouter.ts $$ts -o $$ts && lrelease $$ts || exit 1; done
