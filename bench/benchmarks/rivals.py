"""QAOA's exact engine and local search. `Targets` has the figures of docs/performance.md."""

import time
from functools import partial

import numpy as np

from . import common
from .common import SIZES, generate, run

_FLIPS = 5 * 10**6


def qaoa(n, backend="exact"):
    """From the formula to the success, so with the cost vector."""
    return partial(run, generate("sat", k=8, n=n), "qaoa", backend, layers=14)


def local_search(method, flips):
    """Just above the threshold, so that the flips run out before a solution is found."""
    return partial(run, generate("sat", n=1000, ratio=4.4), method, max_flips=flips)


class Qaoa(common.Measured):
    params = (["exact"], SIZES)

    def job(self, backend, size):
        return qaoa((20, 23)[size], backend)


class LocalSearch(common.Measured):
    params = (["walksat", "probsat"], SIZES)

    def job(self, method, size):
        return local_search(method, (10**6, 10**7)[size])


def least_cpu_seconds(work):
    def once():
        started = time.process_time()
        work()
        return time.process_time() - started

    return min(once() for _ in range(4))


def broken_clauses(formula):
    """For each assignment. Variable 1 is the least significant bit of its index."""
    indices = np.arange(2**formula.variables, dtype=np.uint32)
    costs = np.zeros_like(indices)
    for clause in formula.clauses:
        negated = sum(1 << -literal - 1 for literal in clause if literal < 0)
        costs += indices & sum(1 << abs(literal) - 1 for literal in clause) == negated
    return costs


def aer_seconds(n):
    """At its best: one diagonal gate for each layer's cost, and its fastest setting of fusion.

    Only the time that Aer reports for running counts: not the cost vector, nor building and
    handing over the circuit.
    """
    from qiskit import QuantumCircuit
    from qiskit.circuit.library import DiagonalGate
    from qiskit_aer import AerSimulator

    ours, costs = qaoa(n)(), broken_clauses(generate("sat", k=8, n=n))
    circuit = QuantumCircuit(n)
    circuit.h(range(n))
    for gamma, beta in zip(ours.details["gammas"], ours.details["betas"], strict=True):
        circuit.append(DiagonalGate(np.exp(-0.5j * gamma * costs)), range(n))
        circuit.rx(-beta, range(n))
    circuit.save_statevector()
    times = []
    for fusion in ({"fusion_enable": False}, *({"fusion_max_qubit": q} for q in (2, 3, 4, 5))):
        simulator = AerSimulator(method="statevector", max_parallel_threads=1, **fusion)
        started, cpu_started = time.perf_counter(), time.process_time()
        result = simulator.run(circuit, shots=1).result()
        # Aer reports wall time, which other work on the machine would inflate.
        cpu_share = (time.process_time() - cpu_started) / (time.perf_counter() - started)
        times.append(result.results[0].time_taken * min(cpu_share, 1))
        assert np.isclose(
            result.get_statevector().probabilities()[costs == 0].sum(), ours.p_success
        )
    return min(times)


def slow(unit):
    """Name it as one of the `slow` benchmarks, which `qcsp compare` leaves out."""

    def named(function):
        function.benchmark_name, function.unit = f"slow.{function.__qualname__}", unit
        return function

    return named


class Targets:
    timeout = 600

    @slow("seconds")
    def track_qaoa_on_20_variables(self):
        return least_cpu_seconds(qaoa(20))

    @slow("ratio")
    def track_qaoa_over_aer(self):
        return least_cpu_seconds(qaoa(20)) / aer_seconds(20)

    @slow("bytes")
    def peakmem_qaoa_on_26_variables(self):
        qaoa(26)()

    @slow("flips a second")
    def track_walksat(self):
        return self._flips_a_second("walksat")

    @slow("flips a second")
    def track_probsat(self):
        return self._flips_a_second("probsat")

    def _flips_a_second(self, method):
        work = local_search(method, _FLIPS)
        return work().queries / least_cpu_seconds(work)
