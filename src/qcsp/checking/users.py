"""A user's oracle, which nothing may use before it has been checked."""

from typing import TYPE_CHECKING

from qcsp.checking.promises import require
from qcsp.circuits.imported.placing import PlacingOptions
from qcsp.circuits.promises import MarksSolutions
from qcsp.core.errors import WrongCircuit
from qcsp.core.lazy import lazily
from qcsp.core.user_files import UserFile
from qcsp.problems.instance import Instance

if TYPE_CHECKING:
    from qcsp.circuits.imported import oracle as imported
else:
    imported = lazily("qcsp.circuits.imported.oracle")

_last: dict[object, MarksSolutions] = {}


def checked_oracle(
    name: str, home: str, instance: Instance, options: PlacingOptions
) -> MarksSolutions:
    file = UserFile.named(name, home)
    placing = [getattr(options, key) for key in PlacingOptions.model_fields]
    key = repr([file, file.digest(), instance.digest, instance.settings(), placing])
    if key not in _last:
        _last.clear()
        _last[key] = imported.oracle_in(file, instance, options)
    try:
        with imported.about(file):
            require([_last[key]], instance)
    except WrongCircuit as wrong:
        raise WrongCircuit(f"{name}: {wrong}") from None
    return _last[key]
