"""The calibrations of IBM devices that ship with qiskit-ibm-runtime."""

from functools import cache
from importlib import import_module

from qiskit_ibm_runtime.fake_provider.fake_backend import FakeBackendV2

from qcsp.backends.devices.routing import Device


@cache
def snapshot(name: str) -> Device:
    module = import_module(f"qiskit_ibm_runtime.fake_provider.backends.{name}")
    (kind,) = {
        value
        for value in vars(module).values()
        if isinstance(value, type) and issubclass(value, FakeBackendV2)
    }
    return Device(kind())
