"""Writes a log of events."""

import json
import os
from collections.abc import Iterable

from yardplan.files.formats.event_log import checked_events, event_record
from yardplan.files.output.atomic import check_is_path, replace_files
from yardplan.live.events import Event


def write_events(path: str | os.PathLike[str], events: Iterable[Event]) -> None:
    """Write events as JSON Lines in UTF-8, from which `read_events` gives equal ones.

    Args:
        path: The file, usually ending in .jsonl. It is replaced whole or not at all.
        events: For example a `LiveDay`'s.

    Raises:
        InputError: The path cannot be written, or an `added` event has a value like NaN, which
            JSON cannot hold.

    Examples:
        >>> import pathlib, tempfile
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     path = pathlib.Path(folder, "day.jsonl")
        ...     write_events(path, [Event("done", 90, id="e1", job="a")])
        ...     print(path.read_text(), end="")
        {"format_version": 1, "kind": "done", "at": 90.0, "id": "e1", "job": "a"}
    """
    check_is_path(path)
    records = map(event_record, checked_events(events))
    text = "".join(f"{json.dumps(record, ensure_ascii=False)}\n" for record in records)
    # Half of a surrogate pair has no UTF-8. Python's escape for it is also JSON's.
    replace_files({path: text.encode(errors="backslashreplace")})
