"""Turn YAML as people type it into YAML that a parser takes. Line numbers stay as they are."""

import re
from collections.abc import Collection

from qcsp.problems.reading.source import Source

_TAB_WIDTHS = range(1, 9)
_INDENT = re.compile(r"[ \t]*(?:-[ \t]+)*")
_PASTED_SPACE = re.compile(r"^[ \xa0]+|(?<=[-:,])\xa0+")
_YAML_LINE = re.compile(r"""[-{\[%&*!?"'<]|\S+\s*:(\s|$)""")


def readings(source: Source, keys: Collection[str]) -> list[str]:
    """One text, or one for each width of a tab if tabs indent it. `keys` are the top-level ones."""
    lines = _without_title(source, keys)
    texts = ("\n".join(_without_tabs(line, width) for line in lines) for width in _TAB_WIDTHS)
    return list(dict.fromkeys(texts)) if "\t" in source.text else [next(texts)]


def first_tab(source: Source) -> int:
    """The first line that a tab indents."""
    lines = enumerate(source.text.split("\n"), start=1)
    return next(
        number for number, line in lines if _without_tabs(line, 1) != _without_tabs(line, 8)
    )


def _without_tabs(line: str, width: int) -> str:
    content = line.strip()
    if not content or content.startswith("#"):
        return content
    line = _PASTED_SPACE.sub(lambda found: " " * len(found[0]), line)
    indent = _INDENT.match(line)
    assert indent
    # PyYAML also trips over tabs after a value, which YAML allows.
    return indent[0].expandtabs(width) + line[indent.end() :].replace("\t", " ").strip()


def _without_title(source: Source, keys: Collection[str]) -> list[str]:
    lines, titles = source.text.split("\n"), list[int]()
    for number, line in source.lines():
        if line.startswith("#"):
            continue
        if _YAML_LINE.match(line) or _lacks_its_colon(line, keys):
            for title in titles:
                source.warn(title, "text above the first key is taken as a title")
                lines[title - 1] = ""
            break
        titles.append(number)
    return lines


def _lacks_its_colon(line: str, keys: Collection[str]) -> bool:
    """As in `seed 5`, `seed=5` or `include quick`, which must not be dropped as a title."""
    match = re.match(r"(\w+)\s*($|[=:{\[0-9])", line) or re.fullmatch(r"([a-z]+)\s+\S+", line)
    return match is not None and match[1].lower() in keys
