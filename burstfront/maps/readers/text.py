"""Text in whatever encoding it was saved in."""

import codecs
import re
from contextlib import suppress
from pathlib import Path

from burstfront.errors import InvalidInput, Notice

_BLOCK = 2**20
_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
]
_BEFORE_JSON = re.compile(rb'(\xef\xbb\xbf)?(\s*(//|/\*|#|```).*\n)+\s*(\[\s*)?\{\s*"')
# Files that go by these names often hold characters of Windows' larger code page.
_SUPERSETS = {
    "shift_jis": "cp932",
    "gb2312": "gb18030",
    "gbk": "gb18030",
    "euc_kr": "cp949",
    "big5": "cp950",
    "iso8859-1": "cp1252",
}
_EAST_ASIAN = ("gb18030", "cp949", "cp950", "euc_jp")
_NOT_FOR_FILES = ("idna", "punycode", "unicode-escape", "raw-unicode-escape", "undefined", "utf-7")
_EXAMPLES = "shift_jis, gbk, cp949, cp1250 or cp1251"
# Bytes that Windows-1252 leaves out stay apart, so that two labels never become one.
_WINDOWS_1252 = {
    byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(0x80, 0xA0)
}

# An error handler: files that were edited in several programs mix UTF-8 with Windows-1252.
OR_LEGACY = "burstfront-or-windows-1252"
LEGACY_NOTICE = Notice(
    "encoding_assumed",
    "Text that is not UTF-8 was read as Windows-1252 (Latin-1). If names look wrong, set "
    f"`encoding` to the file's own, such as {_EXAMPLES}.",
)
UTF8_NOTICE = Notice(
    "encoding_ignored", "A file is valid UTF-8, so it was read as that, in spite of `encoding`."
)


def _as_legacy(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    raw = error.object[error.start : error.end]
    return raw.decode("latin-1").translate(_WINDOWS_1252), error.end


codecs.register_error(OR_LEGACY, _as_legacy)


def known_encoding(name: str) -> str:
    """Python's name for an encoding that a user states."""
    with suppress(LookupError, ValueError):
        found = codecs.lookup(re.sub(r"(?i)^(windows.?)?(?=\d{3,4}$)", "cp", name.strip())).name
        if found not in _NOT_FOR_FILES and "a".encode(found):
            return _SUPERSETS.get(found, found)
    raise InvalidInput(
        f"'{name[:50]}' is not a known encoding. Set `encoding` to one such as {_EXAMPLES}."
    )


def wrong_encoding(encoding: str) -> InvalidInput:
    return InvalidInput(
        f"The file holds text that is not {encoding}. Set `encoding` to the file's own, "
        f"such as {_EXAMPLES}."
    )


def marked_encoding(head: bytes) -> str | None:
    """The encoding that a byte-order mark, or the zero bytes of UTF-16, give away."""
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    even, odd = head[0:200:2], head[1:200:2]
    for zeros, letters, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if 2 * zeros.count(0) > len(zeros) and 0 not in letters:
            return encoding
    return None


def detect_encoding(path: Path, notices: list[Notice], stated: str | None = None) -> str:
    """The encoding to read the file in, with `errors=OR_LEGACY`.

    A map and its table share one `stated` encoding, so it is not applied to a file in Unicode.
    """
    with path.open("rb") as file:
        if encoding := marked_encoding(file.read(_BLOCK)):
            return encoding
    if _decodes(path, "utf-8"):
        if stated in _EAST_ASIAN and not _has_wide_utf8(path) and _decodes(path, stated):
            return stated  # A few such characters can be valid UTF-8 by chance.
        if stated not in (None, "utf-8", "utf-8-sig") and not _decodes(path, "ascii"):
            notices.append(UTF8_NOTICE)
        return "utf-8"
    if stated is None:
        notices.append(LEGACY_NOTICE)
    elif not _decodes(path, stated):
        raise wrong_encoding(stated)
    return stated or "utf-8"


def _has_wide_utf8(path: Path) -> bool:
    """In UTF-8, Chinese, Japanese and Korean characters begin with such a byte."""
    with path.open("rb") as file:
        blocks = iter(lambda: file.read(_BLOCK), b"")
        return any(not block.isascii() and max(block) >= 0xE0 for block in blocks)


def _decodes(path: Path, encoding: str) -> bool:
    decoder = codecs.getincrementaldecoder(encoding)()
    with path.open("rb") as file:
        try:
            while block := file.read(_BLOCK):
                if not block.isascii() or decoder.getstate()[0]:
                    decoder.decode(block)
            decoder.decode(b"", final=True)
        except UnicodeError:
            return False
    return True


def first_character(head: bytes) -> str:
    return head.decode(marked_encoding(head) or "utf-8", "ignore").lstrip("\ufeff \t\r\n")[:1]


def refuse_wrapped_json(head: bytes) -> None:
    if _BEFORE_JSON.match(head):
        raise InvalidInput("The file is JSON after a comment or a Markdown fence. Remove that.")
