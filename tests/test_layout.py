"""Rules of the source that no linter holds."""

import ast
import runpy
from collections import Counter
from importlib.metadata import packages_distributions

import pytest
from support.running import ROOT

from qcsp.harness.planning.fingerprint import COMPUTING, library_versions

SOURCE = ROOT / "src/qcsp"
TREES = {path: ast.parse(path.read_text()) for path in SOURCE.rglob("*.py")}


def test_a_public_class_name_means_one_thing():
    names = Counter(
        node.name
        for tree in TREES.values()
        for node in tree.body
        if isinstance(node, ast.ClassDef) and not node.name.startswith("_")
    )
    # Each family has its own of these two, in the same role.
    assert {name for name, times in names.items() if times > 1} == {"Parameters", "Settings"}


def test_the_fingerprint_has_every_library_that_computing_code_imports():
    imported = {
        name.partition(".")[0]
        for path, tree in TREES.items()
        if path.relative_to(SOURCE).parts[0] in COMPUTING
        for node in ast.walk(tree)
        if isinstance(node, ast.Import | ast.ImportFrom)
        for name in (
            [node.module] if isinstance(node, ast.ImportFrom) else [a.name for a in node.names]
        )
    }
    owners = packages_distributions()
    libraries = {
        each.lower().replace("_", "-")
        for name in imported - {"qcsp"}
        for each in owners.get(name, ())
    }
    assert "mpmath" in libraries
    assert libraries <= library_versions().keys()


@pytest.mark.slow
def test_the_manual_s_reference_tables_are_current():
    for path, renewed in runpy.run_path(str(ROOT / "scripts/reference_pages.py"))["PAGES"].items():
        page = path.read_text("utf-8")
        assert renewed(page) == page, "run `make format`"
        assert renewed(page.replace("| `", "| `stale")) != page.replace("| `", "| `stale")
