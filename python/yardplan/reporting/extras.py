"""Optional dependencies, and what to tell someone who lacks one."""

from importlib.util import find_spec

_MODULE_OF_EXTRA = {"plot": "matplotlib", "dask": "distributed"}


class MissingExtraError(ImportError):
    """An optional dependency is not installed. The message says how to get it."""


def require_extra(extra: str) -> None:
    """Raise unless the extra is installed. Imports nothing, so call it before any long work."""
    module = _MODULE_OF_EXTRA[extra]
    if find_spec(module) is None:
        raise MissingExtraError(
            f'this needs {module}: run pip install ".[{extra}]" in the yardplan source folder',
            name=module,
        )
