"""Benchmarks of quantum algorithms on constraint problems. The names here are the public API."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from qcsp.commands.api import circuit, generate, qiskit_circuit, read, run, solve
    from qcsp.commands.check import Check, check
    from qcsp.commands.comparison.changes import CannotMeasure, Comparison
    from qcsp.commands.comparison.compare import compare
    from qcsp.commands.comparison.results import load_results
    from qcsp.commands.estimation.estimate import estimate
    from qcsp.commands.estimation.result import Estimate
    from qcsp.commands.rank import rank
    from qcsp.commands.workspace import init
    from qcsp.core.details import Detail, Worse
    from qcsp.core.errors import InputError, InputWarning, Unsupported, WrongCircuit
    from qcsp.core.options import Options
    from qcsp.harness.records.record import Record
    from qcsp.harness.running.in_process import run_method
    from qcsp.methods.base import Context, Method, Outcome
    from qcsp.problems.instance import Instance
    from qcsp.workflow.launch import RunResult
    from qcsp.workflow.snakemake_process import WorkflowError

__all__ = [
    "CannotMeasure",
    "Check",
    "Comparison",
    "Context",
    "Detail",
    "Estimate",
    "InputError",
    "InputWarning",
    "Instance",
    "Method",
    "Options",
    "Outcome",
    "Record",
    "RunResult",
    "Unsupported",
    "WorkflowError",
    "Worse",
    "WrongCircuit",
    "check",
    "circuit",
    "compare",
    "estimate",
    "generate",
    "init",
    "load_results",
    "qiskit_circuit",
    "rank",
    "read",
    "run",
    "run_method",
    "solve",
]

# Loaded on first use, so that `qcsp --help` and each worker import only what they need.
_HOMES = {
    "commands.api": ("circuit", "generate", "qiskit_circuit", "read", "run", "solve"),
    "commands.check": ("Check", "check"),
    "commands.comparison.changes": ("CannotMeasure", "Comparison"),
    "commands.comparison.compare": ("compare",),
    "commands.comparison.results": ("load_results",),
    "commands.estimation.estimate": ("estimate",),
    "commands.estimation.result": ("Estimate",),
    "harness.running.in_process": ("run_method",),
    "harness.records.record": ("Record",),
    "methods.base": ("Context", "Method", "Outcome"),
    "core.details": ("Detail", "Worse"),
    "core.errors": ("InputError", "InputWarning", "Unsupported", "WrongCircuit"),
    "problems.instance": ("Instance",),
    "core.options": ("Options",),
    "workflow.launch": ("RunResult",),
    "workflow.snakemake_process": ("WorkflowError",),
    "commands.rank": ("rank",),
    "commands.workspace": ("init",),
}


def __getattr__(name: str) -> Any:
    for home, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"qcsp.{home}"), name)
    raise AttributeError(f"module 'qcsp' has no attribute {name!r}")
