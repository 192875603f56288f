"""Text in whatever encoding it was saved in."""

import codecs
import re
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

# An error handler: files that were edited in several programs mix UTF-8 with Windows-1252.
OR_LEGACY = "burstfront-or-windows-1252"
LEGACY_NOTICE = Notice(
    "encoding_assumed",
    "Text that is not UTF-8 was read as Windows-1252 (Latin-1). "
    "If accents look wrong, save the file as UTF-8.",
)


def _as_legacy(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error(OR_LEGACY, _as_legacy)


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


def detect_encoding(path: Path, notices: list[Notice]) -> str:
    """The encoding to read the file in, with `errors=OR_LEGACY`."""
    decoder = codecs.getincrementaldecoder("utf-8")()
    with path.open("rb") as file:
        block = file.read(_BLOCK)
        if encoding := marked_encoding(block):
            return encoding
        try:
            while block:
                if not block.isascii() or decoder.getstate()[0]:
                    decoder.decode(block)
                block = file.read(_BLOCK)
            decoder.decode(b"", final=True)
        except UnicodeDecodeError:
            notices.append(LEGACY_NOTICE)
    return "utf-8"


def first_character(head: bytes) -> str:
    return head.decode(marked_encoding(head) or "utf-8", "ignore").lstrip("\ufeff \t\r\n")[:1]


def refuse_wrapped_json(head: bytes) -> None:
    if _BEFORE_JSON.match(head):
        raise InvalidInput("The file is JSON after a comment or a Markdown fence. Remove that.")
