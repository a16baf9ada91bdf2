"""Which papers the page shows, and how it groups their claims."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import get_args

from qcsp.analysis.findings import Basis, Claim, Standing

_OTHER_PREFIXES = {"seidel": ("lean",), "nacar": ("amplification",)}


def experiments_of(paper: str, names: Collection[str]) -> list[str]:
    """Those named after its key. A user's own may happen to measure a claim, and is still not its."""
    prefixes = (paper, *_OTHER_PREFIXES.get(paper, ()))
    return [name for name in names if name.partition("-")[0] in prefixes]


def tally(claims: Sequence[Claim]) -> dict[str, dict[str, int]]:
    """The number of claims of each standing, for each basis apart."""
    counts = Counter((claim.basis, claim.standing) for claim in claims)
    return {
        basis: verdicts
        for basis in get_args(Basis)
        if (verdicts := {v: counts[basis, v] for v in get_args(Standing) if counts[basis, v]})
    }


@dataclass(frozen=True)
class Finding:
    title: str
    """Empty for a claim that stands alone."""
    claims: Sequence[Claim]

    @property
    def verdicts(self) -> Counter[str]:
        return Counter(claim.standing for claim in self.claims)

    @property
    def bases(self) -> list[str]:
        return list(tally(self.claims))

    @property
    def causes(self) -> list[str]:
        return list(dict.fromkeys(c.cause for c in self.claims if c.cause))


def findings_of(claims: Sequence[Claim]) -> list[Finding]:
    """In the order of their first claims."""
    groups: dict[str | int, list[Claim]] = {}
    for place, claim in enumerate(claims):
        groups.setdefault(claim.finding or place, []).append(claim)
    return [Finding(group[0].finding, group) for group in groups.values()]
