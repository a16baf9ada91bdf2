"""The step that suits a tree."""

from qcsp.circuits.walks.inferring.start import Start
from qcsp.circuits.walks.inferring.step import InferringStep
from qcsp.circuits.walks.lean.step import LeanStep
from qcsp.circuits.walks.step import Step, StepStyle
from qcsp.classical.dsatur import SimplifiedDsatur
from qcsp.classical.inference.search import Inferring
from qcsp.classical.static_order import StaticOrder
from qcsp.classical.tree import Backtracking, Path
from qcsp.problems.errors import Unsupported


def step_of(search: Backtracking, style: StepStyle, root: Path = ()) -> Step:
    if isinstance(search, StaticOrder):
        return LeanStep(search.below(root), style)
    if isinstance(search, Inferring | SimplifiedDsatur):
        return InferringStep(Start.of(search, root), style)
    raise Unsupported("propagate=true has no circuit, and runs on exact; tree=cover has one")
