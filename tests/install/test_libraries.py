import subprocess
import sys
from xml.etree import ElementTree

import pytest
import tomllib

import WaveguideRouter as wr
from WaveguideRouter.install import libraries
from WaveguideRouter.install.libraries import LIBRARIES, Library, lacking
from WaveguideRouter.paths import PACKAGE


def test_the_three_lists_of_libraries_agree():
    project = tomllib.loads((PACKAGE.parent / "pyproject.toml").read_text("utf-8"))["project"]
    listed = {line.partition(";")[0] for line in project["dependencies"]}
    assert listed == {library.requirement for library in LIBRARIES}
    package = ElementTree.parse(PACKAGE.parent / "package.xml")
    depends = {(d.text, d.get("optional") == "true") for d in package.iterfind(".//{*}depend")}
    allowed = [library for library in LIBRARIES if library.allowed]
    assert depends == {(library.name, library.optional) for library in allowed}
    assert package.findtext("{*}version") == project["version"]


def test_absent_old_and_broken_libraries_are_told_apart(tmp_path, monkeypatch):
    for name, record, code in (
        ("aged", "Aged-1.8.5.egg-info", ""),
        ("broken", "broken-2.10.0.dist-info", "raise ValueError('wrong numpy')"),
    ):
        (tmp_path / name).mkdir()
        (tmp_path / name / "__init__.py").write_text(code)
        (tmp_path / record).mkdir()
    (tmp_path / "hollow").mkdir()
    monkeypatch.syspath_prepend(tmp_path)
    names = ("aged", "broken", "hollow")
    monkeypatch.setattr(libraries, "LIBRARIES", [Library(name, "2.2") for name in names])
    assert list(map(str, lacking())) == ["aged (1.8.5 is older than 2.2)", "hollow"]
    assert str(lacking(load=True)[1]) == "broken (does not load: wrong numpy)"


def test_a_macro_call_names_what_is_missing(monkeypatch):
    monkeypatch.setitem(sys.modules, "numba", None)
    monkeypatch.setattr(libraries, "_found_complete", False)
    route = wr.route
    with pytest.raises(ImportError, match=r"missing: numba\. Choose Waveguides > Install"):
        route(None, None)


def test_the_command_line_names_what_is_missing():
    command = [sys.executable, "-S", "-m", "WaveguideRouter", "route"]
    done = subprocess.run(command, cwd=PACKAGE.parent, capture_output=True, text=True, timeout=60)
    assert done.returncode == 2 and done.stderr.count("\n") == 1
    assert "numpy, scipy, numba, shapely, trimesh" in done.stderr
