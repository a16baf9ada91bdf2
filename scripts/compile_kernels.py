"""Fill the kernels' cache. Processes that find it empty at one moment each compile the same code."""

from pathlib import Path

import qcsp
from qcsp.harness.running.loading import load_module

PACKAGE = Path(qcsp.__file__).parent

for file in sorted(PACKAGE.rglob("*.py")):
    if "\ndef warm_up(" in file.read_text("utf-8"):
        load_module(".".join(file.relative_to(PACKAGE.parent).with_suffix("").parts))
