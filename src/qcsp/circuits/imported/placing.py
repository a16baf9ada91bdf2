"""Which of a user's qubits hold the variables."""

import re
from collections.abc import Mapping, Sequence
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from qcsp.core.errors import InputError, unknown_name
from qcsp.core.numbers import counted
from qcsp.core.options import Options
from qcsp.core.registers import into_registers, register_size

QubitList = Annotated[
    str,
    BeforeValidator(
        lambda x: ",".join(map(str, x)) if isinstance(x, list | tuple | range) else str(x)
    ),
]


class PlacingOptions(Options):
    target: QubitList | None = Field(
        None, description="of your oracle: the qubit that it flips, in place of the sign"
    )
    inputs: QubitList | None = Field(
        None, description="of your oracle: the variables' qubits, as in 2-9,12 or a register's name"
    )
    encoding: Literal["binary", "one-hot"] | None = Field(
        None, description="of your oracle; default: binary, a value's index in its domain"
    )
    codes: Literal["all", "values"] | None = Field(
        None, description="on which your oracle must be right; default: all, values or not"
    )

    @property
    def placed(self) -> list[str]:
        """The options that are set."""
        return [key for key in PlacingOptions.model_fields if getattr(self, key) is not None]

    def places(
        self, sizes: Sequence[int], qubits: int, registers: Mapping[str, Sequence[int]]
    ) -> tuple[list[list[int]], int | None]:
        """The qubits of each variable, which has one of `sizes` values, and the target."""
        widths = [size if self.encoding == "one-hot" else register_size(size) for size in sizes]
        targets = [] if self.target is None else _listed("target", self.target, qubits, registers)
        if len(targets) > 1:
            raise InputError(f"target={self.target} names {len(targets)} qubits, and must name one")
        needed = f"the instance's variables take {sum(widths):,}"
        if self.inputs is None:
            inputs = [qubit for qubit in range(qubits) if qubit not in targets][: sum(widths)]
            if len(inputs) < sum(widths):
                besides = " besides the target" * len(targets)
                raise InputError(
                    f"it is too narrow: it has {counted(qubits, 'qubit')}, and {needed}{besides}"
                )
        else:
            inputs = _listed("inputs", self.inputs, qubits, registers)
            if len(inputs) != sum(widths):
                raise InputError(f"inputs names {counted(len(inputs), 'qubit')}, but {needed}")
        if len({*inputs, *targets}) < len(inputs + targets):
            raise InputError("a qubit is named twice among the inputs and the target")
        return into_registers(inputs, widths), targets[0] if targets else None


def _listed(
    option: str, text: str, qubits: int, registers: Mapping[str, Sequence[int]]
) -> list[int]:
    found: list[int] = []
    for word in re.split(r"[\s,]+", text.strip("() ").removeprefix("[").strip()):
        if span := re.fullmatch(r"(-?[0-9]{1,9})(?:(?:-|\.\.)([0-9]{1,9}))?\]?", word):
            first, last = (int(end) for end in (span[1], span[2] or span[1]))
            if max(first, last) >= qubits or first < -qubits:
                raise InputError(f"{option}={text}, but its qubits are 0 to {qubits - 1}")
            first, last = first % qubits, last % qubits
            found += range(first, last + 1) if first <= last else range(first, last - 1, -1)
            continue
        name, _, index = word.removesuffix("]").partition("[")
        if name not in registers:
            raise InputError(f"{option}: {unknown_name('register', name, list(registers)[:20])}")
        if index and not (index.isdecimal() and int(index) < len(registers[name])):
            raise InputError(f"{option}: the register {name} has no qubit {index}")
        found += [registers[name][int(index)]] if index else registers[name]
    return found
