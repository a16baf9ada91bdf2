"""Who wins on one machine. Timed ratios are powers of ten, since timings scatter."""

from dataclasses import dataclass
from decimal import Decimal

from qcsp.analysis.fits import SHORTEST_SECONDS
from qcsp.core.numbers import duration, number
from qcsp.costs.machine.quotes import Quote
from qcsp.harness.records.record import Record


@dataclass(frozen=True)
class Verdict:
    machine: str
    winner: str | None
    ratio: Decimal | None
    """Quantum time over classical time, or the bound on it that `text` names."""
    text: str

    @classmethod
    def of(cls, quote: Quote, classical: Record) -> "Verdict":
        unfinished = classical.answer == "unknown" or classical.unproved
        gave_up = unfinished and not classical.out_of_time
        if classical.seconds is None or classical.correct is False or gave_up:
            return cls(quote.machine, None, None, "No winner: no classical solver answered")
        measured = Decimal(str(max(classical.seconds, SHORTEST_SECONDS)))
        ratio, counted = quote.least_seconds / measured, not quote.design.sampled
        return cls(quote.machine, *_judged(ratio, classical, bool(quote.footprint), counted))


def _judged(
    ratio: Decimal, classical: Record, fits: bool, counted: bool
) -> tuple[str | None, Decimal | None, str]:
    power, least = round(ratio.log10()), ratio.adjusted()
    if classical.status != "ok":
        if fits and counted and power < 0:
            return "quantum", ratio, f"Quantum wins: over {_times(-least - 1)} faster"
        return None, None, "No winner: no classical solver finished"
    if (classical.seconds or 0) < SHORTEST_SECONDS:
        # The solver took at most that long, which decides against anything much slower.
        if ratio < 2 and not fits:
            return "classical", None, "Classical wins: too large"
        if ratio < 2:
            return None, None, f"No winner: classical is under {duration(SHORTEST_SECONDS)}"
        # No timing enters this ratio, so its first digit repeats too.
        slower = _times(least, ratio.as_tuple().digits[0])
        return "classical", ratio, f"Classical wins: quantum is over {slower} slower"
    if not fits:
        if least < 1:
            return "classical", None, "Classical wins: too large"
        return "classical", ratio, f"Classical wins: quantum is over {_times(least)} slower"
    if power > 0:
        return "classical", ratio, f"Classical wins: quantum is about {_times(power)} slower"
    if power == 0:
        return None, ratio, "No winner: within a factor of about 3"
    if not counted:
        return None, ratio, f"No winner: {_times(-power)} faster, but on a sampled tree"
    return "quantum", ratio, f"Quantum wins: about {_times(-power)} faster"


def _times(power: int, digit: int = 1) -> str:
    return number(Decimal(f"{digit}e{power}"), 10**4, digits=1) + "×"
