"""One self-contained web page on which to step through a map's frequencies and choose a blend."""

import zlib
from html import escape
from pathlib import Path

from isofreq.base.drafts import when_complete

_FOLDER = Path(__file__).parent
_SCRIPTS = (
    *("data", "unpacking", "settings", "colours", "viewport", "marks", "plot", "plots"),
    *("layout", "spectrum", "readout", "instructions", "saving", "main"),
)
"""They become one script, in this order. Each uses only those before it."""


def write_page(path: Path, title: str, data: str) -> None:
    """``data`` is JSON."""

    def read(name: str) -> str:
        return (_FOLDER / name).read_text(encoding="utf-8")

    text = read("page.html").format(
        title=escape(title),
        css=read("page.css"),
        js="\n".join(read(f"scripts/{name}.js") for name in _SCRIPTS),
        data=data.replace("<", "\\u003c"),  # So no name can end the element that holds it.
        checksum=zlib.crc32(data.encode()),
    )
    with when_complete(path) as draft:
        draft.write_text(text, encoding="utf-8", errors="replace")
