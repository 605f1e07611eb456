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
    "live",
    "files",
    "analysis",
    "reporting",
    "plot",
    "study",
    "cli",
    "__main__",
]
EXTENSIONS = {"_core", "_replay"}

# The order within a layer, lowest first. REST stands for its modules that are not named.
REST = "*"
SUBLAYERS = {
    "solving": [
        REST,
        "proof",
        "watch",
        "request",
        "failures",
        "exact",
        "search",
        "planning",
        "frontier",
        "entry_points",
        "replanning",
    ],
    "files": [
        "cells",
        "vocabulary",
        REST,
        "formats",
        "tables",
        "times",
        "travel",
        "jobs",
        "companions",
        "output",
    ],
    "reporting": [REST, "charts", "page"],
    "cli": [REST, "live", "commands"],
}
# A Problem holds its rules, and the rules are checked against the Problem.
UNORDERED_FOLDERS = {"model/rules"}

# These begin with an underscore, and are public all the same.
NOT_PRIVATE = {"_asdict", "_exit", "_fields", "_make", "_replace", *EXTENSIONS}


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


def rank_within(layer, part):
    """Any name that is not a module comes from the layer's __init__, which is above them all."""
    order, path = SUBLAYERS[layer], PACKAGE / layer / part
    if part in order:
        return order.index(part)
    is_module = part != "__init__" and path.with_suffix(".py").is_file()
    return order.index(REST) if is_module else len(order)


def upward_imports_within(layer, part, source):
    paths = ([*name.split("."), "__init__", "__init__"] for name in imported_names(source))
    own_rank = rank_within(layer, part)
    return [
        path[2] for path in paths if path[1] == layer and rank_within(layer, path[2]) > own_rank
    ]


def is_private(name):
    return name.startswith("_") and not name.endswith("__") and name not in NOT_PRIVATE


def is_own(node):
    return ast.unparse(node.value) in ("self", "cls", "super()")


def private_names_defined(source):
    """The attributes and methods of the source's classes."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Attribute) and is_own(node):
            yield node.attr
        elif isinstance(node, ast.ClassDef):
            for member in node.body:
                if isinstance(member, ast.FunctionDef):
                    yield member.name
                elif isinstance(member, ast.AnnAssign):
                    yield ast.unparse(member.target)


def foreign_private_names(layer, source, defined):
    """What the source takes that is private to another layer: by dot, by string or by import."""
    names = []
    for node in ast.walk(ast.parse(source)):
        match node:
            case ast.Attribute(attr=name) if not is_own(node):
                names.append(name)
            case ast.Call(ast.Name("getattr" | "setattr"), [_, ast.Constant(str(name)), *_]):
                names.append(name)
            case ast.Subscript(ast.Call(ast.Name("vars")), ast.Constant(str(name))):
                names.append(name)
    names = [name for name in names if name not in defined]
    for path in (name.split(".")[1:] for name in imported_names(source)):
        names += path if path[:1] != [layer] else []
    return [name for name in names if is_private(name)]


def folders():
    return sorted({path.parent for path in PACKAGE.rglob("*.py")})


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


def test_every_folder_has_its_place_in_an_order():
    declared = {f"{layer}/{part}" for layer, order in SUBLAYERS.items() for part in order}
    found = {"/".join(folder.relative_to(PACKAGE).parts[:2]) for folder in folders()}
    assert found - declared - {"", *LAYERS} == UNORDERED_FOLDERS


@pytest.mark.parametrize("layer", SUBLAYERS)
def test_within_a_part_imports_go_one_way(layer):
    found = {}
    for path in modules_of(layer):
        part = path.relative_to(PACKAGE / layer).with_suffix("").parts[0]
        if names := upward_imports_within(layer, part, path.read_bytes()):
            found[path] = names
    assert found == {}


@pytest.mark.parametrize(
    ("part", "source"),
    [
        ("formats", "import yardplan.files.times.clock"),
        ("formats", "from yardplan.files import times"),
        ("options", "from yardplan.files.tables.table import Table"),
        ("vocabulary", "from yardplan.files.options import ReadOptions"),
        ("output", "from yardplan.files import read_day"),
        ("output", "import yardplan.files"),
    ],
)
def test_an_upward_import_within_a_part_is_noticed(part, source):
    assert len(upward_imports_within("files", part, source)) == 1


def test_the_checker_and_the_solver_share_only_the_definitions():
    """Those are what a solve was asked, and the certificate that it hands over."""
    solving = PACKAGE / "solving"
    definitions = [
        solving / f"{name}.py" for name in ("certificate", "costs", "links", "objectives")
    ]
    allowed = {"model", "solving.proof", *(f"solving.{path.stem}" for path in definitions)}
    for path in [*definitions, *(solving / "proof").glob("*.py")]:
        for name in imported_names(path.read_bytes()):
            assert any(f"{name}.".startswith(f"yardplan.{part}.") for part in allowed), (path, name)
    users = {
        path.relative_to(PACKAGE).as_posix()
        for path in PACKAGE.rglob("*.py")
        if path.parent != solving / "proof"
        and any(".solving.proof." in name for name in imported_names(path.read_bytes()))
    }
    assert users == {"solving/__init__.py"}


@pytest.mark.parametrize("layer", LAYERS)
def test_no_part_reaches_into_the_private_attributes_of_another(layer):
    sources = {path: path.read_bytes() for path in modules_of(layer)}
    defined = {name for source in sources.values() for name in private_names_defined(source)}
    found = {
        path: foreign_private_names(layer, source, defined) for path, source in sources.items()
    }
    assert {path: names for path, names in found.items() if names} == {}


@pytest.mark.parametrize(
    "source",
    [
        "plan.problem._table",
        "self._plan._table = None",
        "getattr(problem, '_table', None)",
        "vars(problem)['_table']",
        "from yardplan.model.problem import _table",
    ],
)
def test_every_form_of_reaching_in_is_noticed(source):
    assert foreign_private_names("solving", source, defined={"_plan"}) == ["_table"]


def test_the_cpp_library_is_free_of_python():
    sources = list((Path(__file__).parents[2] / "cpp").rglob("*.?pp"))
    assert sources
    marks = (b"pybind11", b"Python.h", b"numpy")
    assert [path for path in sources if any(mark in path.read_bytes() for mark in marks)] == []
