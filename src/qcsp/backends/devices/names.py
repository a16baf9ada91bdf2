"""The names of the backends that stand for a device. Planning reads them, so nothing heavy is here."""

import re
from dataclasses import dataclass
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from qcsp.core.errors import InputError, unknown_name

NOISY, IBM = "noisy", "ibm"
LEAST_BUSY = "least-busy"
SOLVE_MAX_SECONDS = 60.0
"""The cap on device time outside a config."""
_MOST_SCALE = 100


@dataclass(frozen=True)
class DeviceName:
    """`noisy:torino`, `noisy:torino@0.1` or `ibm:torino`."""

    kind: str
    device: str
    scale: float = 1.0
    """What every error rate is multiplied by."""

    def __str__(self) -> str:
        return f"{self.kind}:{self.device}" + ("" if self.scale == 1 else f"@{self.scale:.15g}")


def on_device(backend: str | None) -> bool:
    return (backend or "").partition(":")[0] in (NOISY, IBM)


def on_hardware(backend: str | None) -> bool:
    return (backend or "").partition(":")[0] == IBM


@cache
def snapshot_names() -> tuple[str, ...]:
    """Read from the runtime's folders, since importing it takes seconds."""
    spec = find_spec("qiskit_ibm_runtime")
    assert spec
    assert spec.origin
    files = Path(spec.origin).parent.glob("fake_provider/backends/*/props_*.json")
    # These two describe no device that was ever calibrated.
    return tuple(sorted({file.parent.name for file in files} - {"fractional", "nighthawk"}))


def parse(backend: str) -> DeviceName:
    """Each device has one spelling, so that `ibm:ibm_fez` never pays again for `ibm:fez`."""
    kind, _, rest = backend.partition(":")
    device, at, scale = rest.lower().partition("@")
    device = re.sub(r"^(ibm|fake)_", "", device)
    if rest.upper() == "DEVICE" or not re.fullmatch(r"[a-z][a-z0-9_-]*", device):
        raise InputError(f"backend {backend!r} needs a device's name, as in {kind}:kingston")
    if kind == IBM:
        if at:
            raise InputError(f"the errors of a real device cannot be scaled; use noisy:{rest}")
        return DeviceName(kind, device.replace("least_busy", LEAST_BUSY))
    if device not in snapshot_names():
        raise InputError(unknown_name("device snapshot", device, snapshot_names()))
    try:
        factor = float(scale) if at else 1.0
    except ValueError:
        factor = -1
    if not 0 <= factor <= _MOST_SCALE:
        raise InputError(
            f"the error scale after @ is a number from 0 to {_MOST_SCALE}, not {scale!r}"
        )
    return DeviceName(kind, device, abs(factor))
