"""The package has its declared parts, and each imports only those beneath it."""

import ast
from pathlib import Path

import pytest

import yardplan

PACKAGE = Path(yardplan.__file__).parent
LAYERS = [
    "model",
    "solving",
    "terminal",
    "files",
    "analysis",
    "reporting",
    "plot",
    "study",
    "cli",
    "__main__",
]
EXTENSIONS = {"_core", "_replay"}


def imported_names(source):
    """The dotted name of all that the source imports from yardplan, within functions too."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            names = [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, "imports are absolute"
            names = [f"{node.module}.{alias.name}" for alias in node.names]
        else:
            continue
        yield from (name for name in names if name.split(".")[0] == "yardplan")


def upward_imports(layer, source):
    allowed = {*LAYERS[: LAYERS.index(layer) + 1], *EXTENSIONS}
    # The package's own __init__ loads the layers up to files.
    may_import_package = LAYERS.index(layer) > LAYERS.index("files")
    return [
        name
        for name in imported_names(source)
        if not (may_import_package if name == "yardplan" else name.split(".")[1] in allowed)
    ]


def modules_of(layer):
    folder = PACKAGE / layer
    return sorted(folder.rglob("*.py")) if folder.is_dir() else [folder.with_suffix(".py")]


def test_the_package_holds_the_declared_parts_and_no_others():
    parts = {path.name.partition(".")[0] for path in PACKAGE.iterdir()} - {"__pycache__"}
    assert parts == {*LAYERS, *EXTENSIONS, "__init__", "py"}


@pytest.mark.parametrize("layer", LAYERS)
def test_a_part_imports_only_those_beneath_it(layer):
    found = {path: upward_imports(layer, path.read_bytes()) for path in modules_of(layer)}
    assert found
    assert {path: names for path, names in found.items() if names} == {}


@pytest.mark.parametrize(
    "source",
    [
        "import yardplan",
        "import yardplan.files.times.clock",
        "from yardplan import solve",
        "from yardplan import terminal",
        "def late():\n    from yardplan.cli import main",
    ],
)
def test_every_form_of_upward_import_is_noticed(source):
    assert len(upward_imports("solving", source)) == 1


def test_the_cpp_library_is_free_of_python():
    sources = list((Path(__file__).parents[2] / "cpp").rglob("*.?pp"))
    assert sources
    marks = (b"pybind11", b"Python.h", b"numpy")
    assert [path for path in sources if any(mark in path.read_bytes() for mark in marks)] == []
