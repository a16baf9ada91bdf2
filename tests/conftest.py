import os
import sys

from hypothesis import HealthCheck, settings

from qcsp.core.garbage import collect_seldom

# The tests start hundreds of processes, and without bytecode each compiles our sources again.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
sys.dont_write_bytecode = False
# The other cores run tests too, so a library's idle threads would only spin in their way.
for library in ("OMP", "OPENBLAS", "RAYON"):
    os.environ.setdefault(f"{library}_NUM_THREADS", "1")
collect_seldom()

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
