"""The expected cost of amplifying the live values and a random descent, with bbht as it races."""

import os

import qcsp

from .common import Measured, generate

RACING = {"ending": "fixed-point", "symmetry": True}
SPACES = {
    "live": {"space": "live", "oracle": "flags"},
    **{layout: {"space": "paths", "layout": layout} for layout in ("narrow", "wide", "kept")},
}


class ToASolution:
    """On solvable 3-SAT with 50 variables, or on the file that QCSP_BENCH_CNF names."""

    params, param_names = list(SPACES), ["space"]
    timeout = 600

    def setup_cache(self):
        formula = os.environ.get("QCSP_BENCH_CNF") or generate("sat", n=50, m=200)
        found = {}
        for name, options in SPACES.items():
            (record,) = qcsp.solve(formula, "bbht", options=RACING | options)
            found[name] = record.verdict_toffoli, record.verdict_depth, record.qubits
        return found

    def track_toffoli(self, found, space):
        return found[space][0]

    def track_depth(self, found, space):
        return found[space][1]

    def track_qubits(self, found, space):
        return found[space][2]

    track_toffoli.unit, track_depth.unit, track_qubits.unit = "gates", "layers", "qubits"


class DescentOfAGraph(Measured):
    """Sample p, and then build, check and count the circuit."""

    params = (["colouring"], ["usual", "ten_times"])
    repeat = 2

    def job(self, _case, size):
        graph = generate("colouring", n=(20, 60)[size], colours=(8, 16)[size])
        return lambda: qcsp.solve(graph, "bbht", options=RACING | SPACES["wide"])
