"""Run a method in this very process."""

from collections.abc import Mapping

from qcsp.core.errors import InputError
from qcsp.core.options import parse_options
from qcsp.harness.planning.registry import backend_for, method_named
from qcsp.harness.planning.task import DEFAULT_MEMORY_MB
from qcsp.harness.running.loading import load_module
from qcsp.methods.base import Context, Outcome, Probe
from qcsp.problems.instance import Instance


def run_method(
    instance: Instance,
    method: str,
    *,
    backend: str | None = None,
    options: Mapping[str, object] | None = None,
    seed: int = 1,
    memory_mb: float = DEFAULT_MEMORY_MB,
) -> Outcome:
    """For profiling and debugging: no worker, no time limit, no grading and no gate counts."""
    found, backend = method_named(method), backend_for(method, backend) or ""
    if isinstance(found.implementation, Probe):
        raise InputError(f"{method} takes no instance")
    if backend.startswith("ibm:"):
        raise InputError(
            "hardware jobs are sent only by `solve` and `run`, which keep their results"
        )
    parsed = parse_options(found.options, options or {}, method)
    for name in found.modules(parsed, backend):
        load_module(name)
    return found.for_instance(instance).run(instance, parsed, Context(backend, seed, memory_mb))
