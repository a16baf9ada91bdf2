"""Lines of a grid that may have been exported from a spreadsheet."""

import re

_SEPARATOR = re.compile(r"[,;\t]")
FAILED_FORMULA = re.compile(r"#(?:N/A|[A-Z/0]{3,5}[!?])(?![^,;\t\"])")


def is_comment(line: str) -> bool:
    # "sep=;" is Excel's own hint.
    line = line.strip().lstrip('"')
    return line.lower().startswith(("#", "//", "sep=")) and not FAILED_FORMULA.match(line)


def is_export(line: str) -> bool:
    """Whether separators, not spaces, split the line; then an empty field is a cell."""
    return "," in line or ";" in line or ("\t" in line.strip(" ") and not _tabs_pad(line))


def _tabs_pad(line: str) -> bool:
    """Tabs around cells that are themselves split by spaces, or written without gaps."""
    return "\t" not in line.strip() and len(line.strip()) > 3


def fields(line: str) -> list[str]:
    separator = _SEPARATOR if not ("," in line or ";" in line) else re.compile("[,;]")
    return [field.strip().strip('"').strip() for field in separator.split(line)]
