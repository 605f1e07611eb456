"""What the tests of released pickles share."""

import inspect


def missing_attributes(things):
    """The public attributes of today's classes that these objects lack. Each must also print."""
    missing = []
    for thing in things:
        kind = type(thing)
        names = {*vars(kind), *inspect.get_annotations(kind)}
        public = (name for name in names if not name.startswith("_"))
        missing += [f"{kind.__name__}.{name}" for name in public if not hasattr(thing, name)]
        assert repr(thing)
    return missing
