"""The state that one reading shares among its files: options in, notes and faults out."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from yardplan.files.options import ReadOptions
from yardplan.model import InputError
from yardplan.model.faults import WARNING, Message, as_message
from yardplan.model.faults import first_few as first_few

_MOST_FAULTS = 250_000
_LONGEST_VALUE = 60


@dataclass
class Reading:
    """Gathers faults, so that the user sees all of them at once."""

    options: ReadOptions
    on_note: Callable[[str], object] | None = None
    obeyed: set[str] = field(default_factory=set)
    """The keys of `options.columns`, and the options, for which a file has had a use."""
    files: set[str] = field(default_factory=set)
    """The real path of each file that was read. No output may replace one."""
    jobs_content: object = None
    """What the first jobs source held, if it may be a plan with more to it than its rows."""
    _faults: dict[str, None] = field(default_factory=dict)
    _notes: set[str] = field(default_factory=set)

    def __getstate__(self) -> dict[str, object]:
        """Leave out the caller's function, which may not pickle."""
        return vars(self) | {"on_note": None}

    def for_another_file(self, on_note: Callable[[str], object] | None = None) -> "Reading":
        """A reading of the same day whose faults and notes are its own."""
        return Reading(self.options, on_note or self.on_note, self.obeyed, self.files)

    def note(self, text: str) -> None:
        """Tell the caller, once, what was assumed or skipped."""
        is_warning = isinstance(text, Message) and text.kind == WARNING
        listener = self.on_note or (_log if is_warning else None)
        if listener is not None and text not in self._notes:
            self._notes.add(text)
            listener(as_message(text))

    def warn(self, text: str) -> None:
        """Tell of something that may make a plan unfit to drive. With no listener, it is logged."""
        self.note(Message(f"WARNING: {text}", kind=WARNING))

    def fault(self, text: str) -> None:
        """Record a fault and read on. A `Message` can give its kind and its remedy."""
        self._faults[text] = None
        if len(self._faults) >= _MOST_FAULTS:
            self.raise_faults()

    def raise_faults(self) -> None:
        """Raise the faults recorded so far, if there are any."""
        faults, self._faults = self._faults, {}
        if faults:
            raise InputError(*faults)

    @contextmanager
    def on_trial(self, *, keep: bool) -> Iterator[None]:
        """Let this block leave no fault, and its notes only if it succeeds and is to be kept."""
        on_note, noted, faults, notes = self.on_note, self._notes, self._faults, list[str]()
        self.on_note, self._notes, self._faults = notes.append, set(), dict(faults)
        try:
            yield
        finally:
            self.on_note, self._notes, self._faults = on_note, noted, faults
        for text in notes if keep else ():
            self.note(text)

    @contextmanager
    def gathering(self) -> Iterator[None]:
        """Let an InputError end only this block, and record its faults with the others."""
        try:
            yield
        except InputError as error:
            self._faults.update(dict.fromkeys(error.faults))


def _log(warning: str) -> None:
    import logging  # Few readings need it, and it is slow to load.

    logging.getLogger("yardplan").warning("%s", warning)


def quoted(value: str) -> str:
    """Show a user's value in a message, cut short if it is long."""
    return repr(value if len(value) <= _LONGEST_VALUE else value[:_LONGEST_VALUE] + "...")


def counted(count: int, noun: str) -> str:
    """Write "1 row" or "2 rows"."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
