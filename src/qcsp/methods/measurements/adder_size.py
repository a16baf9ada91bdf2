"""The size of one adder, for the growth that Nacar derives."""

from qcsp.circuits.arithmetic.adders import add
from qcsp.circuits.gateset.circuit import Block, Circuit
from qcsp.circuits.gateset.workspace import Workspace
from qcsp.circuits.promises import Adds
from qcsp.methods.base import Context, Outcome, Probe
from qcsp.methods.measurements.declared import AdderOptions


class AdderSize(Probe[AdderOptions]):
    def run(self, options: AdderOptions, context: Context) -> Outcome:
        workspace = Workspace()
        source, target = workspace.new(options.bits), workspace.new(options.bits)
        with workspace.section() as section:
            add(section, options.adder, source, target)
        adder = Adds(Block(section.gates), workspace.qubits, source, target)
        return Outcome(circuit=Circuit(adder.qubits, [adder.block], promises=lambda: [adder]))
