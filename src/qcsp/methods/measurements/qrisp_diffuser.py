"""The size of Qrisp's diffuser, which Seidel et al. give as 6n + 14 CX."""

from qcsp.circuits.walks.seidel import walk as qrisp_walk
from qcsp.methods.base import Context, Outcome, Probe
from qcsp.methods.measurements.declared import DiffuserOptions


class QrispDiffuser(Probe[DiffuserOptions]):
    def run(self, options: DiffuserOptions, context: Context) -> Outcome:
        return Outcome(circuit=qrisp_walk.bare_diffuser(options.depth, options.heights == "even"))
