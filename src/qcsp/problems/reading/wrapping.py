"""Take off what a Markdown page or a spreadsheet put around a file. Line numbers stay as they are."""

import re

_FENCE = re.compile(r"[ \t]*`{3,}[ \t]*[\w+.-]*[ \t]*")
# More than a grid's cell holds: a bracket, two words, or four characters and no Kakuro clue.
_TEXT_CELL = re.compile(r'[\s"]*(?:[][{}]|[^\s,;]+\s+[^\s,;"]|[^\s,;"\\]{4})')
_QUOTED = re.compile(r'"((?:[^"]|"")*+)"')
OPB_STATEMENT = re.compile(
    r"^[ \t]*+(?:\*\s*#variable=|m(?:in|ax):[ \t]*[+-]?[0-9]"
    r"|[+-]?[0-9.]++[ \t]++~?[^\W\d][^=;\n]*+=[ \t]*[+-]?[0-9.]++[ \t]*;)",
    re.MULTILINE,
)


def unfenced(text: str) -> tuple[str, list[tuple[int, str]]]:
    """What stands in Markdown's fences, and the lines outside them. Comments stay in the text."""
    if "```" not in text:
        return text, []
    lines, outside = text.split("\n"), []
    fences = {index for index, line in enumerate(lines) if _FENCE.fullmatch(line)}
    are_paired = bool(fences) and len(fences) % 2 == 0
    is_inside = False
    for index, line in enumerate(lines):
        if index in fences:
            lines[index], is_inside = "", not is_inside
        elif are_paired and not is_inside and not line.lstrip().startswith("#"):
            lines[index] = ""
            outside.append((index + 1, line.strip()))
    return "\n".join(lines), outside


def unpadded(text: str) -> str:
    """Without the separators that end the lines, unless they may be a grid's empty cells."""
    if not (sign := text.rstrip()[-1:]) or sign not in ",;":
        return text
    if sign == ";" and OPB_STATEMENT.search(text):
        return text
    lines = [line.rstrip() for line in text.split("\n")]
    padded = [line for line in lines if line.endswith(sign)]
    filled = [line for line in lines if line.strip(sign)]
    # A few lines may have been added since the spreadsheet wrote the file.
    if 2 * min(len(padded), sum(bool(_TEXT_CELL.match(line)) for line in filled)) <= len(filled):
        return text
    padding = sign * min(len(line) - len(line.rstrip(sign)) for line in padded)
    return "\n".join(_unquoted(line.removesuffix(padding)) for line in lines)


def _unquoted(line: str) -> str:
    """A spreadsheet quotes a line that is one cell and has a comma in it."""
    cell = _QUOTED.fullmatch(line)
    return cell[1].replace('""', '"') if cell and re.search('[,;"]', cell[1]) else line
