"""The loop inside a `Worker`."""

import sys
import traceback
import warnings
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

from qcsp.backends.logbook import TooSlow
from qcsp.core.errors import InputError, TooLarge, Unsupported, WrongCircuit
from qcsp.core.garbage import collect_seldom
from qcsp.harness.running.lifeline import die_with
from qcsp.harness.running.peak import PeakMemory
from qcsp.harness.running.worker import Declined, Failure, Refuted, Rejected, Reply


def _answer(function: Callable[..., Any], args: tuple[Any, ...]) -> Reply[Any] | Failure:
    peak = PeakMemory()
    try:
        return Reply(function(*args), peak.mb())
    except Unsupported as error:
        return Failure("unsupported", str(error))
    except TooSlow as error:
        return Declined("timeout", str(error))
    except TooLarge as error:
        return Declined("memory", str(error), peak.mb())
    except MemoryError as error:
        return Failure("memory", str(error) or "it ran out of memory", peak.mb())
    except WrongCircuit as error:
        return Refuted("error", str(error))
    except InputError as error:
        return Rejected("error", str(error))
    except Exception as error:
        frame = traceback.extract_tb(error.__traceback__)[-1]
        where = f"{Path(frame.filename).name}, line {frame.lineno}"
        return Failure("error", f"{type(error).__name__}: {error} ({where})")


def main(descriptor: int, parent: int) -> None:
    collect_seldom()
    die_with(parent)
    warnings.simplefilter("ignore")
    connection = Connection(descriptor)
    with suppress(EOFError):
        while True:
            function, args, tells = connection.recv()
            call = partial(function, tell=connection.send) if tells else function
            connection.send(_answer(call, args))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
