"""Whether each method that decides finds the optimum of small random files, as brute force does."""

import sys
import tempfile
import warnings
from pathlib import Path

import qcsp

sys.path.append(str(Path(__file__).parents[3] / "tests"))
from support import programs

AMPLIFY = {"symmetry": True, "ending": "fixed-point"}
CLASSICAL = {
    **{name: (name, {}) for name in ("cpsat", "cadical", "rc2", "cp", "cp-quantum")},
    "backtrack": ("backtrack", {"tree": "cover"}),
}
QUANTUM = {
    "live": ("bbht", {"space": "live", "oracle": "shared", **AMPLIFY}),
    "paths": ("bbht", {"space": "paths", "tree": "cover", **AMPLIFY}),
    "walk-jw": ("walk-jw", {"tree": "cover", "window": "dolph"}),
    **{
        name: (name, {})
        for name in ("bbht", "walk-detect", "walk-find", "walk-ak", "walk-chunky", "walk-bounded")
    },
}


class Agreement:
    """The share of 500 files on which the value, or the `unsat`, is not that of brute force."""

    params = (list(programs.FORMATS), [*CLASSICAL, *QUANTUM], [0.001, 0.3])
    param_names = ("format", "method", "delta")
    timeout, files = 900, 500

    def setup(self, ending, name, delta):
        if name in CLASSICAL and delta != 0.001:
            raise NotImplementedError

    def track_share(self, ending, name, delta):
        method, options = (CLASSICAL | QUANTUM)[name]
        if name in QUANTUM:
            options = options | {"delta": delta, "sizes": False}
        wrong = 0
        for seed in range(self.files):
            text, values, maximises = programs.drawn(ending, seed)
            instance = _read(text, ending)
            found = qcsp.run_method(instance, method, options=options, seed=seed)
            value = found.details.get("objective")
            if found.values is not None:
                value = float(values[tuple(instance.solution(found.values))])
            best = (max if maximises else min)(map(float, values.values()), default=None)
            wrong += (value, found.answer) != (best, "sat" if values else "unsat")
        return wrong / self.files

    track_share.unit = "share"


def _read(text, ending):
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings():
        warnings.simplefilter("ignore", qcsp.InputWarning)
        file = Path(folder, f"drawn{ending}")
        file.write_text(text)
        return qcsp.read(file)[0]
