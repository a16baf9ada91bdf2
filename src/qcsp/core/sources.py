"""The Python files that a file imports from its own folder or package."""

import ast
from collections.abc import Iterator
from pathlib import Path


def _statements(node: ast.AST) -> Iterator[ast.AST]:
    """Most nodes are parts of expressions, where no import can stand."""
    for field in ("body", "orelse", "finalbody", "handlers", "cases"):
        for child in getattr(node, field, ()):
            yield child
            yield from _statements(child)


def imported_by(file: Path, text: str, root: Path) -> set[Path]:
    """Those under `root`, where absolute imports start, with the packages on the way to them."""

    def candidates() -> Iterator[tuple[Path, tuple[str, ...]]]:
        for node in _statements(ast.parse(text)):
            if isinstance(node, ast.Import):
                start, names = root, [alias.name for alias in node.names]
            elif isinstance(node, ast.ImportFrom):
                start = file.parents[node.level - 1] if node.level else root
                names = [f"{node.module or ''}.{alias.name}".strip(".") for alias in node.names]
            else:
                continue
            for name in names:
                parts = tuple(name.split("."))
                yield from ((start, parts[: end + 1]) for end in range(len(parts)))

    named = (start.joinpath(*parts) for start, parts in set(candidates()))
    files = (file for path in named for file in (path.with_suffix(".py"), path / "__init__.py"))
    return set(filter(Path.is_file, files))
