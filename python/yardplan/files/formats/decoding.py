"""From the bytes of a text file to its text."""

import codecs
import re
import unicodedata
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
_CYRILLIC_WORD = re.compile(r"[\u0401\u0404\u0406\u0407\u0410-\u044f\u0451\u0454\u0456\u0457]+")
_CYRILLIC_VOWELS = "\u0430\u0435\u0438\u043e\u0443\u044b\u044d\u044e\u044f\u0451\u0454\u0456\u0457"
# A plain consonant, a vowel that is not rare, and at most a single usual consonant.
_USUAL_SYLLABLE = re.compile(
    r"[^\u1101\u1104\u1108\u110a\u110d][^\u1164\u116b\u1170]"
    r"[\u11a8\u11ab\u11af\u11b7\u11b8\u11bc]?"
)


def decode(data: bytes, name: str, reading: Reading) -> str:
    """Decode by the file's own mark, else as stated, else as UTF-8 or the likeliest code page."""
    stated = reading.options.encoding
    if stated is not None:
        encoding = _stated_encoding(data, name, stated, reading)
        if not name.lower().endswith(".toml"):
            reading.obeyed.add("encoding")
    elif shown := _marked_encoding(data) or _wide_encoding(data):
        encoding = shown
    elif _is_utf8(data):
        encoding = "utf-8"
    else:
        encoding = _guessed_encoding(data, name, reading)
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


def _guessed_encoding(data: bytes, name: str, reading: Reading) -> str:
    encoding, *others = _likely_encodings(data[:_SAMPLE_BYTES])
    if encoding != "utf-8":
        advice = f"If that looks wrong, give {option('encoding')}."
        if others:
            advice = f"For {_example(data, others[0])}, give {option('encoding', others[0])}."
        example = _example(data, encoding)
        reading.note(f"{name} is not UTF-8, and is read as {encoding}, as in {example}. {advice}")
    return encoding


def _likely_encodings(sample: bytes) -> list[str]:
    """The likeliest first. Statistics fail on a few words, so spelling is tried before them."""
    words = b" ".join(dict.fromkeys(f for f in _FIELD.findall(sample) if not f.isascii()))
    if any(_is_utf8_word(word) for word in words.split()):
        # This is UTF-8 with stray bytes, which no code page would mend.
        return ["utf-8"]
    if not _NOT_WESTERN.search(words.decode("cp1252", errors="replace")):
        return ["cp1252"]
    checks = {"cp1251": _is_cyrillic, "cp949": _is_korean, "gbk": _is_chinese}
    if sound := [page for page, fits in checks.items() if fits(words.decode(page, "replace"))]:
        return sound
    from charset_normalizer import from_bytes

    best = from_bytes(words, cp_isolation=_WINDOWS_PAGES).best()
    return [best.encoding if best else "cp1252"]


def _is_cyrillic(text: str) -> bool:
    """Whether the words are in one script and a usual case, with a usual share of vowels."""
    words = [word for word in re.findall(r"[A-Za-z\x80-\uffff]+", text) if not word.isascii()]
    letters = "".join(words).lower()
    return (
        all(_CYRILLIC_WORD.fullmatch(word) for word in words)
        and all(word.islower() or word.istitle() or word.isupper() for word in words)
        and 0.25 <= sum(map(_CYRILLIC_VOWELS.__contains__, letters)) / len(letters) <= 0.6
    )


def _is_korean(text: str) -> bool:
    """Whether it is all Hangul, and nearly all of that is made of the usual letters."""
    syllables = [unicodedata.normalize("NFD", letter) for letter in text if not letter.isascii()]
    usual = sum(bool(_USUAL_SYLLABLE.fullmatch(syllable)) for syllable in syllables)
    is_hangul = all("\u1100" <= syllable[0] <= "\u1112" for syllable in syllables)
    return is_hangul and usual >= 0.85 * len(syllables)


def _is_chinese(text: str) -> bool:
    """Whether nearly all of it is punctuation or among the common characters of GB 2312."""
    codes = [letter.encode("gb2312", "replace") for letter in text if not letter.isascii()]
    common = sum(b"\xb0" <= code < b"\xd8" or code[0] in b"\xa1\xa3" for code in codes)
    return "\ufffd" not in text and common >= 0.85 * len(codes)


def _is_utf8_word(word: bytes) -> bool:
    """A Latin word with a UTF-8 accent; code pages produce one only by rare chance."""
    return (
        re.search(rb"[A-Za-z][\xc3-\xc5][\x80-\xbf]|[\xc3-\xc5][\x80-\xbf][a-z]", word) is not None
    )
