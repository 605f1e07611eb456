"""From the bytes of a text file to its text."""

import codecs
import re
from contextlib import suppress

from yardplan.files.findings import Reading, quoted
from yardplan.model import InputError
from yardplan.model.faults import option

# UTF-32 comes first because its mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_WINDOWS_PAGES = [f"cp{page}" for page in (*range(1250, 1258), 932, 949, 950)] + ["gbk"]
_SAMPLE_BYTES = 1_000_000
_OWN_JSON = re.compile(rb'\{\s*"format_version"')
_FIELD = re.compile(rb"[^,;\t\r\n]+")
# Western text has its accented letters one or two at a time, and few other signs.
_NOT_WESTERN = re.compile(r"[^\x00-\x7f]{3}|[^\x00-\x7fÀ-ÿŒœ€£°§µ«»\u00a0\u2013-\u2026]")


def decode(data: bytes, name: str, reading: Reading) -> str:
    """Decode by the file's own mark, else as stated, else as UTF-8 or the likeliest code page."""
    stated = reading.options.encoding
    if stated is not None:
        encoding = _stated_encoding(data, name, stated, reading)
    elif shown := _marked_encoding(data) or _wide_encoding(data):
        encoding = shown
    elif _is_utf8(data):
        encoding = "utf-8"
    elif (encoding := _likeliest_encoding(data[:_SAMPLE_BYTES])) != "utf-8":
        reading.note(
            f"{name} is not UTF-8, and is read as {encoding}, as in {_example(data, encoding)}. "
            f"If that looks wrong, give {option('encoding')}."
        )
    try:
        return data.decode(encoding).lstrip("\ufeff")
    except UnicodeError as error:
        before = data[: getattr(error, "start", 0)]
        line = before.count(b"\n") + 1
        raise InputError(
            f"{name}, line {line}: the byte 0x{data[len(before)]:02x} is not {encoding} text; "
            f"save the file as UTF-8, or give {option('encoding')}"
        ) from None


def _stated_encoding(data: bytes, name: str, stated: str, reading: Reading) -> str:
    """The stated encoding, unless this file cannot be in it. The option serves all files."""
    family = codecs.lookup(stated).name[: len("utf-16")].rstrip("-")
    is_wide = family in ("utf-16", "utf-32")
    own = _marked_encoding(data) or _wide_encoding(data)
    if own is None and _is_utf8(data) and not _may_be(stated, is_wide, data, name):
        own = "utf-8"
    if own is None:
        if not is_wide and family != "utf-8" and not data.isascii() and _is_utf8(data):
            reading.note(
                f"{name} is read as {stated}, as in {_example(data, stated)}. It could be UTF-8 "
                f"too, as in {_example(data, 'utf-8')}; for that, leave out {option('encoding')}."
            )
        return stated
    if not own.startswith(family) and (own != "utf-8" or not data.isascii()):
        reading.note(
            f"{name} shows that it is in {own}, so {option('encoding')} does not apply to it."
        )
    return own


def _may_be(encoding: str, is_wide: bool, data: bytes, name: str) -> bool:
    """Whether the bytes can be in this encoding. TOML and yardplan's JSON are always UTF-8."""
    if name.lower().endswith(".toml") or _OWN_JSON.match(data) or (is_wide and 0 not in data):
        return False
    with suppress(UnicodeError):
        return bool(data.decode(encoding))
    return False


def _is_utf8(data: bytes) -> bool:
    with suppress(UnicodeDecodeError):
        return data.isascii() or bool(data.decode())
    return False


def _example(data: bytes, encoding: str) -> str:
    field = next(field for field in _FIELD.finditer(data) if not field[0].isascii())
    return quoted(field[0].decode(encoding, errors="replace"))


def is_plain_utf8(data: bytes, text: str) -> bool:
    """Whether `data` is `text` in UTF-8 with no byte-order mark."""
    return data.isascii() or data == text.encode(errors="replace")


def _marked_encoding(data: bytes) -> str | None:
    return next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)


def _wide_encoding(data: bytes) -> str | None:
    """UTF-16 without a mark shows itself by a zero in every other byte."""
    even, odd = data[0:200:2], data[1:200:2]
    if odd.count(0) > len(odd) / 2 > even.count(0):
        return "utf-16-le"
    if even.count(0) > len(even) / 2 > odd.count(0):
        return "utf-16-be"
    return None


def _likeliest_encoding(sample: bytes) -> str:
    words = b" ".join(dict.fromkeys(f for f in _FIELD.findall(sample) if not f.isascii()))
    if any(_is_utf8_word(word) for word in words.split()):
        # This is UTF-8 with stray bytes, which no code page would mend.
        return "utf-8"
    if not _NOT_WESTERN.search(words.decode("cp1252", errors="replace")):
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(words, cp_isolation=_WINDOWS_PAGES).best()
    return best.encoding if best else "cp1252"


def _is_utf8_word(word: bytes) -> bool:
    """A Latin word with a UTF-8 accent; code pages produce one only by rare chance."""
    return (
        re.search(rb"[A-Za-z][\xc3-\xc5][\x80-\xbf]|[\xc3-\xc5][\x80-\xbf][a-z]", word) is not None
    )
