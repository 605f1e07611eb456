"""Replaces files so that a reader, or a failed run, never leaves half of one."""

import os
import shutil
from collections.abc import Collection, Mapping
from contextlib import suppress
from pathlib import Path
from typing import TypeVar

from yardplan.model import InputError

AnyPath = TypeVar("AnyPath", bound=str | os.PathLike[str])


def check_writable(path: str | os.PathLike[str], suffixes: Collection[str] | None = None) -> None:
    """Refuse, before any long work, a path that could not be written in the end."""
    given, target = Path(path), Path(os.path.realpath(path))
    if suffixes is not None and given.suffix.lower() not in suffixes:
        raise InputError(f"{given}: the name must end in {' or '.join(suffixes)}")
    if _is_stream(given):
        return
    if target.is_dir():
        raise InputError(f"{given}: cannot be written, as it is a folder")
    if not target.parent.is_dir():
        raise InputError(f"{given}: cannot be written, as there is no folder {given.parent}")
    if not all(os.access(p, os.W_OK) for p in (target, target.parent) if p.exists()):
        raise InputError(f"{given}: cannot be written, for lack of permission")


def replace_files(contents: Mapping[AnyPath, bytes | str]) -> None:
    """Write every file beside its target, and put them in place only once all are complete.

    A link is followed, and a file that is replaced keeps its permissions. Text becomes UTF-8.
    """
    files = {Path(path): _as_bytes(content) for path, content in contents.items()}
    for path in files:
        check_writable(path)
    streams = [path for path in files if _is_stream(path)]
    staged: dict[Path, Path] = {}
    try:
        for path in (path for path in files if path not in streams):
            target = Path(os.path.realpath(path))
            temporary = target.with_name(f".yardplan-{os.urandom(8).hex()}.tmp")
            staged[temporary] = target
            _stage(temporary, target, files[path])
        for path in streams:
            path.write_bytes(files[path])
        for temporary, target in staged.items():
            temporary.replace(target)
    finally:
        for temporary in staged:
            temporary.unlink(missing_ok=True)


def _as_bytes(content: bytes | str) -> bytes:
    return content.encode(errors="replace") if isinstance(content, str) else content


def _is_stream(path: Path) -> bool:
    """A pipe or a device, such as /dev/stdout, is written to and never replaced."""
    return path.is_fifo() or path.is_char_device()


def _stage(temporary: Path, target: Path, data: bytes) -> None:
    try:
        with temporary.open("xb") as stream:
            with suppress(OSError):  # there may be no target yet, or no modes on this disk
                shutil.copymode(target, temporary)
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(target)) from None
