"""The checker's targets."""

import qcsp

from ..common import generate, seconds


class Checker:
    timeout = 600

    def setup(self):
        from .. import oracles

        self.oracles = oracles

    def _seconds(self, instance, circuit, *verdicts):
        taken, found = seconds(qcsp.check, instance, circuit)
        assert found.verdict in verdicts
        return taken

    def track_seconds_to_prove_250_variables(self):
        formula = generate("sat", n=250)
        return self._seconds(formula, self.oracles.written(formula, "relative-phase"), "proved")

    def track_seconds_on_200_transpiled_qubits(self):
        formula = generate("sat", n=21)
        circuit = self.oracles.transpiled(self.oracles.written(formula, "relative-phase"), 3)
        assert circuit.num_qubits >= 199
        return self._seconds(formula, circuit, "proved", "tested")


class PlantedFaults:
    """Until 1,000 faults have changed what an oracle does, by Qiskit's state vector."""

    params, param_names = (
        ["faults missed", "right oracles called wrong", "right oracles"],
        ["count"],
    )
    timeout = 3600

    def setup_cache(self):
        from ..oracles import trials

        counts, faults = dict.fromkeys(self.params, 0), 0
        for instance, circuit, options, right in trials(seed=1):
            try:
                verdict = qcsp.check(instance, circuit, options=options).verdict
            except qcsp.InputError:
                verdict = None
            faults += not right
            counts["faults missed"] += not right and verdict != "wrong"
            counts["right oracles called wrong"] += right and verdict == "wrong"
            counts["right oracles"] += right
            if faults == 1000:
                break
        return counts

    def track_count(self, counts, name):
        return counts[name]
