"""Draw the manual's pictures from real runs: `make pictures`. The screenshot needs Chromium."""

import csv
import os
import subprocess
import tempfile
import textwrap
from collections.abc import Callable, Sequence
from contextlib import chdir
from io import BytesIO
from pathlib import Path

import matplotlib
import numpy as np
from matplotlib.figure import Figure as Canvas
from qiskit import QuantumCircuit, QuantumRegister
from qiskit.circuit.library import XGate, ZGate

import qcsp
from qcsp.analysis.findings import Figure, Panel, Trace, TreeNode, TreePanel
from qcsp.circuits.gateset import gates
from qcsp.circuits.walks.lean.step import LeanStep
from qcsp.circuits.walks.step import R_A, StepStyle
from qcsp.problems.sat.formula import Formula
from qcsp.report import figures
from qcsp.solvers.searches import search_for
from qcsp.trees.choice import TreeChoice

ROOT = Path(__file__).parents[1]
PICTURES = ROOT / "docs/pictures"

SOLVABLE = Formula(3, ((1, 2), (-1, 3), (-2, -3), (1, 3)))
UNSOLVABLE = Formula(3, (*SOLVABLE.clauses, (2, -3)))
PRECISION, LEAST_COLOURED = 5, 0.1
FLOW_CONFIG = """
experiments:
  nacar-kakuro:
    instances: [files: nacar-figure-4-14.kakuro]
    methods:
      - {method: grover, backend: sparse, with: {iterations: 24, shots: 2048}}
"""


def svg_of(canvas: Canvas) -> bytes:
    file = BytesIO()
    with matplotlib.rc_context({"svg.hashsalt": "qcsp"}):
        canvas.savefig(file, format="svg", metadata={"Date": None}, bbox_inches="tight")
    return file.getvalue()


def drawn(panels: Sequence[Panel | TreePanel]) -> bytes:
    return figures.render(Figure("", "", panels), ["svg"])["svg"]


def rows_of(file: Path) -> list[dict[str, str]]:
    return list(csv.DictReader(file.read_text("utf-8").splitlines()))


def race() -> bytes:
    rows = rows_of(ROOT / "results/reference/tables/inference-costs.csv")
    designs = {
        "live values": "Grover's search",
        "descent": "an amplified random descent",
        "walk, cover": "quantum backtracking",
    }

    def trace(family: str, design: str) -> Trace:
        own = [row for row in rows if (row["family"], row["design"]) == (family, design)]
        sizes, costs = ([float(row[key]) for row in own] for key in ("variables", "Toffolis"))
        return Trace(designs[design], sizes, costs)

    def panel(family: str, title: str) -> Panel:
        traces = [trace(family, design) for design in designs]
        return Panel("variables", "Toffoli gates, median", traces, log_y=True, title=title)

    return drawn(
        [
            panel("sat, solvable", "Finding a solution of random 3-SAT"),
            panel("sat, unsolvable", "Showing that there is none"),
        ]
    )


def amplitudes(formula: Formula, steps: slice, title: str) -> TreePanel:
    """The mean of the walk's states after those numbers of steps."""
    options = {"reflections": 2 * 2**PRECISION}
    trace = qcsp.run_method(formula, "walk-trace", options=options).details
    root = [float(not path) for path in trace["paths"]]
    mean = np.mean([root, *trace["amplitudes"][1::2]][steps], axis=0)
    colours = [int(value < 0) if abs(value) >= LEAST_COLOURED else None for value in mean]
    labels = [f"{value:z.2f}" for value in mean]
    nodes = list(map(TreeNode, map(tuple, trace["paths"]), colours, labels, trace["marked"]))
    return TreePanel(title.format(p_accept=mean @ mean), nodes)


def walk() -> bytes:
    terms = 2**PRECISION
    mean = f"The mean of {terms} states"
    return drawn(
        [
            amplitudes(SOLVABLE, slice(1, 2), "After one step"),
            amplitudes(SOLVABLE, slice(2, 3), "After two steps"),
            amplitudes(SOLVABLE, slice(terms), mean + ": p_accept = {p_accept:.3f}"),
            amplitudes(UNSOLVABLE, slice(terms), "With no solution: p_accept = {p_accept:.3f}"),
        ]
    )


def add_gate(circuit: QuantumCircuit, gate: gates.Gate) -> None:
    if isinstance(gate, gates.U):
        assert gate.phi == gate.lam == 0
        circuit.ry(gate.theta, gate.target)
        return
    if isinstance(gate, gates.Phase):
        assert gate.angle == np.pi
        (target, value), *controls = gate.controls
        assert value
        base = ZGate()
    else:
        target, controls, base = gate.target, gate.controls, XGate()
    state = sum(value << place for place, (_, value) in enumerate(controls))
    whole = base.control(len(controls), ctrl_state=state, annotated=True) if controls else base
    circuit.append(whole, [*(qubit for qubit, _ in controls), target])


def reflection() -> bytes:
    """R_A on the tree that `walk` shows, with each level's diffusers between barriers."""
    step = LeanStep(search_for(SOLVABLE, TreeChoice()), StepStyle())
    (control,) = step.workspace.new(1)
    blocks = step.reflection(R_A, control)
    names = {qubit: f"depth {depth}" for depth, qubit in enumerate(step.at)}
    names |= {qubit: f"x{level}" for level, (qubit,) in step.branch.items()} | {control: "control"}
    qubits = range(step.workspace.qubits)
    labels = [names.get(qubit, f"scratch {qubit - control}") for qubit in qubits]
    circuit = QuantumCircuit(*(QuantumRegister(1, label) for label in labels))
    for number, block in enumerate(blocks):
        if number:
            circuit.barrier()
        for gate in block.gates:
            add_gate(circuit, gate)
    return svg_of(circuit.draw("mpl", style="bw", fold=-1, idle_wires=False))


def flow() -> bytes:
    with tempfile.TemporaryDirectory() as temporary:
        folder, name = Path(temporary), "nacar-figure-4-14.kakuro"
        (folder / name).write_bytes((ROOT / "instances/kakuro" / name).read_bytes())
        (folder / "config.yaml").write_text(FLOW_CONFIG)
        qcsp.run(folder / "config.yaml", out=folder / "out", cores=1)
        (record,) = qcsp.load_results(folder / "out")
        claim = next(row for row in rows_of(folder / "out/claims.csv") if row["experiments"])
        files = sorted(path.name for path in (folder / "out").glob("[crt]*.*"))
        summary = qcsp.read(folder / name)[0].summary()
    asked = [f"{key} = {record.options[key]}" for key in ("iterations", "shots")]
    sizes = [f"{record.qubits} qubits, {record.cx:,} CX", f"circuit {record.circuit_check}"]
    compared = [f"published {claim['published']}", f"ours {float(claim['measured']):.0f}"]
    boxes = {
        "instance": [name, *textwrap.wrap(summary, 25)],
        "task": [f"{record.method} on {record.backend}", *asked],
        "record": [f"answer {record.answer}", f"success {record.p_success:.3f}", *sizes],
        "claim": [*textwrap.wrap(claim["claim"], 25), *compared, claim["verdict"]],
        "report": files,
    }
    canvas = Canvas((10.5, 1.7))
    axes = canvas.add_axes((0, 0, 1, 1), xlim=(-0.02, len(boxes) - 0.1), ylim=(0, 1))
    axes.axis("off")
    for x, (title, lines) in enumerate(boxes.items()):
        axes.bar(x, 0.96, 0.88, 0.02, align="edge", color="#f3f8fc", edgecolor="#0072B2")
        axes.text(x + 0.04, 0.9, title, va="top", size=12, weight="bold")
        axes.text(x + 0.04, 0.7, "\n".join(lines), va="top", size=8.5, linespacing=1.5)
        if x:
            axes.annotate("", (x, 0.5), (x - 0.12, 0.5), arrowprops={"arrowstyle": "-|>"})
    return svg_of(canvas)


def report() -> bytes:
    """The top of the report of the workspace that `qcsp init` makes."""
    with tempfile.TemporaryDirectory() as temporary, chdir(temporary):
        qcsp.run(qcsp.init("mine"), out="results")
        flags = ["--headless", "--hide-scrollbars", "--host-resolver-rules=MAP * ~NOTFOUND"]
        flags += ["--window-size=1400,760", "--screenshot=report.png"]
        flags += ["--no-sandbox"] * (os.geteuid() == 0)
        page = Path("results/report.html").absolute().as_uri()
        subprocess.run(["chromium", *flags, page], check=True, capture_output=True)
        return Path("report.png").read_bytes()


DRAWINGS: dict[str, Callable[[], bytes]] = {
    "race.svg": race,
    "walk.svg": walk,
    "reflection.svg": reflection,
    "flow.svg": flow,
}

if __name__ == "__main__":
    for file, draw in (DRAWINGS | {"report.png": report}).items():
        (PICTURES / file).write_bytes(draw())
