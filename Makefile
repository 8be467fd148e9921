# Debian's own Python, because Debian's FreeCAD is built against it.
SYSTEM_PYTHON := /usr/bin/python3
PACKAGES := freecad xvfb xauth xdotool imagemagick python3-venv
BIN := .venv/bin
SUDO := $(if $(filter 0,$(shell id -u)),,sudo)

.PHONY: demo pictures translations setup system lint test bench

setup: system .venv/installed

system:
	@dpkg -s $(PACKAGES) >/dev/null 2>&1 || { $(SUDO) apt-get update -qq && \
	  $(SUDO) env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq $(PACKAGES); }

# numpy 1.26 is what FreeCAD's bundles carry, and Debian's Qt bindings predate numpy 2.
.venv/installed: pyproject.toml | system
	$(SYSTEM_PYTHON) -m venv --system-site-packages .venv
	$(BIN)/pip install --quiet --editable ".[dev]" "numpy<2"
	echo /usr/lib/freecad/lib > "$$($(BIN)/python -c 'import site; print(site.getsitepackages()[0])')/freecad.pth"
	touch $@

lint: setup
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

test: lint
	$(BIN)/pytest -n 2

bench: setup
	$(BIN)/python -m benchmarks.run $(ARGS)

# With a screen, FreeCAD stays open on the result.
demo: setup
	$(BIN)/python -c "from WaveguideRouter.search import warmup; warmup.is_compiled() or \
	  print('Compiling the router, once: about half a minute.', flush=True); warmup.warm_up()"
	$(BIN)/python -m tests.gui.launcher $(if $(DISPLAY)$(WAYLAND_DISPLAY),--screen) \
	  resources/examples/demo.py build/demo

pictures: setup
	$(BIN)/python -m tests.gui.launcher docs/images/regenerate.py
	$(BIN)/python -m tests.gui.launcher docs/images/regenerate_editor.py

# Renews the template. Each language's .ts is merged with it, and compiled by Qt's Linguist tools.
translations: setup
	$(BIN)/python resources/translations/extract.py
	cd resources/translations && for ts in $(notdir $(wildcard resources/translations/*_*.ts)); do \
	  lconvert -i WaveguideRouter.ts $$ts -o $$ts && lrelease $$ts || exit 1; done
