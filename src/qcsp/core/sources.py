"""The Python files that a file imports from its own folder or package."""

import ast
from collections.abc import Iterator
from pathlib import Path


def imported_by(file: Path, text: str, root: Path) -> set[Path]:
    """Those under `root`, where absolute imports start, with the packages on the way to them."""

    def candidates() -> Iterator[Path]:
        for node in ast.walk(ast.parse(text)):
            if isinstance(node, ast.Import):
                start, names = root, [alias.name for alias in node.names]
            elif isinstance(node, ast.ImportFrom):
                start = file.parents[node.level - 1] if node.level else root
                names = [f"{node.module or ''}.{alias.name}".strip(".") for alias in node.names]
            else:
                continue
            for name in names:
                path = start
                for part in name.split("."):
                    path /= part
                    yield from (path.with_suffix(".py"), path / "__init__.py")

    return {path for path in candidates() if path.is_file()}
