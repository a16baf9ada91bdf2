"""Our methods by name. Each folder's `declared.py` has its own."""

from qcsp.methods.amplification import declared as amplification
from qcsp.methods.classical import declared as classical
from qcsp.methods.declaration import Declaration
from qcsp.methods.estimate import declared as estimate
from qcsp.methods.measurements import declared as measurements
from qcsp.methods.tree_searches import declared as tree_searches
from qcsp.methods.variational import declared as variational
from qcsp.methods.walks import declared as walks

BUILT_IN: dict[str, Declaration] = {
    name: declaration
    for folder in (
        classical,
        amplification,
        variational,
        walks,
        tree_searches,
        estimate,
        measurements,
    )
    for name, declaration in folder.METHODS.items()
}
