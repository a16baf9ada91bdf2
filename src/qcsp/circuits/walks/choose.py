"""The step that suits a tree."""

from qcsp.circuits.walks.inferring.start import Start
from qcsp.circuits.walks.inferring.step import InferringStep
from qcsp.circuits.walks.lean.step import LeanStep
from qcsp.circuits.walks.step import Step, StepStyle
from qcsp.core.errors import Unsupported
from qcsp.solvers.dsatur import SimplifiedDsatur
from qcsp.trees.inference.search import Inferring
from qcsp.trees.plain.static_order import StaticOrder
from qcsp.trees.tree import Backtracking, Path


def step_of(search: Backtracking, style: StepStyle, root: Path = ()) -> Step:
    if isinstance(search, StaticOrder):
        return LeanStep(search.below(root), style)
    if isinstance(search, Inferring | SimplifiedDsatur):
        return InferringStep(Start.of(search, root), style)
    raise Unsupported("propagate=true has no circuit, and runs on exact; tree=cover has one")
