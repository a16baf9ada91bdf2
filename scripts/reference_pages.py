"""Rewrite the manual's table of record fields from their declarations: `make format` runs it."""

import re
from pathlib import Path

from qcsp import Record

PAGE = Path(__file__).parents[1] / "docs/formats.md"
HEAD = "| field | meaning |\n|---|---|\n"


def renewed(page):
    rows = "".join(
        f"| `{name}` | {about.description} |\n" for name, about in Record.described().items()
    )
    return re.sub(rf"{re.escape(HEAD)}(\|.*\n)+", lambda _: HEAD + rows, page, count=1)


if __name__ == "__main__":
    PAGE.write_text(renewed(PAGE.read_text("utf-8")), "utf-8")
