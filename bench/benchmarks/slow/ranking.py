"""The targets of `qcsp rank`, on the file that QCSP_BENCH_FILE names, or on random 3-SAT."""

import os

import qcsp

from ..common import generate, seconds


class Rank:
    timeout = 600

    def setup_cache(self):
        taken, records = seconds(
            qcsp.rank, os.environ.get("QCSP_BENCH_FILE") or generate("sat", n=50)
        )
        return taken, min(r.verdict_toffoli for r in records if r.verdict_toffoli is not None)

    def track_seconds(self, found):
        return found[0]

    def track_fewest_toffolis(self, found):
        return found[1]
