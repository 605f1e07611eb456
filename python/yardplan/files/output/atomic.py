"""Replaces files so that a reader, or a failed run, never leaves half of one."""

import os
import shutil
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from itertools import combinations
from pathlib import Path
from typing import TypeVar

from yardplan.model import InputError, shown

AnyPath = TypeVar("AnyPath", bound=str | os.PathLike[str])


def check_is_path(path: object) -> None:
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"path must name a file, not {shown(path)}")


def check_writable(path: str | os.PathLike[str], suffixes: Collection[str] | None = None) -> None:
    """Refuse, before any long work, a path that could not be written in the end."""
    given = Path(path)
    if suffixes is not None and given.suffix.lower() not in suffixes:
        raise InputError(f"{given}: the name must end in {' or '.join(suffixes)}")
    try:
        obstacle = _obstacle(given)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"{given}: cannot be written ({reason})") from None
    if obstacle:
        raise InputError(f"{given}: cannot be written, {obstacle}")


def _obstacle(given: Path) -> str | None:
    target = Path(os.path.realpath(given))
    if _is_stream(given):
        return None
    if target.is_dir():
        return "as it is a folder"
    if not target.parent.is_dir():
        return f"as there is no folder {given.parent}"
    if not all(os.access(p, os.W_OK) for p in (target, target.parent) if p.exists()):
        return "for lack of permission"
    return None


def is_same_file(output: str | os.PathLike[str], other: str | os.PathLike[str]) -> bool:
    """Whether writing `output` would replace `other`, under any spelling or link."""
    with suppress(OSError, ValueError):
        if not _is_stream(Path(output)):
            is_same_name = os.path.realpath(output) == os.path.realpath(other)
            return is_same_name or Path(output).samefile(other)
    return False


def check_distinct(outputs: Iterable[Path]) -> None:
    """Refuse two outputs that are one file."""
    for first, second in combinations(outputs, 2):
        if is_same_file(first, second):
            raise InputError(f"{first} and {second} are one file; give each output its own")


def replace_files(contents: Mapping[AnyPath, bytes | str]) -> None:
    """Replace all of the files, or leave all as they were.

    A link is followed. A file that is replaced keeps its mode, and its owner and group as far as
    the system lets this user give them. Text becomes UTF-8.
    """
    files = {Path(path): _as_bytes(content) for path, content in contents.items()}
    for path in files:
        check_writable(path)
    check_distinct(map(Path, contents))
    streams = [path for path in files if _is_stream(path)]
    with ExitStack() as cleanup:
        staged = [cleanup.enter_context(_staged(p, files[p])) for p in files if p not in streams]
        for path in streams:
            path.write_bytes(files[path])
        with ExitStack() as undo:
            for replacement in staged:
                replacement.put_in_place(can_be_undone=replacement is not staged[-1])
                undo.callback(replacement.undo)
            undo.pop_all()


def _as_bytes(content: bytes | str) -> bytes:
    return content.encode(errors="replace") if isinstance(content, str) else content


def _is_stream(path: Path) -> bool:
    """A pipe or a device, such as /dev/stdout, is written to and never replaced."""
    return path.is_fifo() or path.is_char_device()


class _Replacement:
    """A new file, and the old one, in a folder of their own beside the target."""

    def __init__(self, path: Path) -> None:
        self.target = Path(os.path.realpath(path))
        self.folder = self.target.with_name(f".yardplan-{os.urandom(8).hex()}.tmp")
        self.holds_only_copy = False
        self._new, self._old = self.folder / "new", self.folder / "old"

    def write(self, data: bytes) -> None:
        with _blaming(self.target):
            self.folder.mkdir()
            _write_like(self._new, data, self.target)

    def put_in_place(self, can_be_undone: bool) -> None:
        with _blaming(self.target):
            if can_be_undone and self.target.exists():
                try:
                    os.link(self.target, self._old)
                except OSError:  # some disks have no hard links
                    _write_like(self._old, self.target.read_bytes(), self.target)
            self._new.replace(self.target)

    def undo(self) -> None:
        if not self._old.exists():
            self.target.unlink()
            return
        try:
            self._old.replace(self.target)
        except OSError as error:
            self.holds_only_copy = True
            reason = f"could not be put back ({error.strerror}); the old file is {self._old}"
            raise OSError(error.errno, reason, str(self.target)) from None


@contextmanager
def _staged(path: Path, data: bytes) -> Iterator[_Replacement]:
    replacement = _Replacement(path)
    try:
        replacement.write(data)
        yield replacement
    finally:
        if not replacement.holds_only_copy:
            shutil.rmtree(replacement.folder, ignore_errors=True)


@contextmanager
def _blaming(target: Path) -> Iterator[None]:
    """Name the user's file in an error, rather than a temporary one."""
    try:
        yield
    except OSError as error:
        raise OSError(error.errno, error.strerror or str(error), str(target)) from None


def _write_like(path: Path, data: bytes, model: Path) -> None:
    """Write a new file with the owner, group, mode and access lists of `model`, if that exists."""
    with path.open("xb") as stream:
        if hasattr(os, "chown"):
            # Anyone may give a file to a group of their own, but only root to another owner.
            with suppress(OSError):
                os.chown(path, -1, model.stat().st_gid)
            with suppress(OSError):
                os.chown(path, model.stat().st_uid, -1)
        with suppress(OSError):
            shutil.copystat(model, path)
        stream.write(data)
        stream.flush()
        os.fsync(stream.fileno())
