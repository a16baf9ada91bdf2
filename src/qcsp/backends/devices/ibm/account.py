"""The user's IBM account, and which of its instances may pay."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from qiskit_ibm_runtime.accounts import AccountManager, AccountNotFoundError

from qcsp.core.errors import InputError

_SET_UP = "set QISKIT_IBM_TOKEN, or save an account with QiskitRuntimeService.save_account(token=…)"
_FREE = ("free", "trial")


@dataclass(frozen=True)
class ServiceInstance:
    """IBM's unit of access and billing. Each has one plan."""

    crn: str = field(repr=False)
    name: str
    plan: str
    free: bool
    """False too if IBM does not say."""
    tags: tuple[str, ...]

    @classmethod
    def of(cls, listed: dict[str, Any]) -> "ServiceInstance":
        free = listed["pricing_type"] in _FREE
        return cls(listed["crn"], listed["name"], listed["plan"], free, tuple(listed["tags"] or ()))

    @property
    def digest(self) -> str:
        """Stands for it in the ledger, which is shared with results."""
        return hashlib.sha256(self.crn.encode()).hexdigest()[:16]

    def __str__(self) -> str:
        return f"instance {self.name!r}, plan {self.plan} ({'free' if self.free else 'paid'})"


def saved_account() -> Any:
    """Qiskit's own choice between the environment and its saved accounts. It contacts nobody."""
    try:
        return AccountManager.get()
    except AccountNotFoundError:
        raise InputError(f"there are no IBM credentials; {_SET_UP}") from None
    except Exception:
        raise InputError(f"Qiskit's saved account cannot be read; {_SET_UP}") from None


def named_instance(account: Any) -> str | None:
    return None if account.instance == "auto" else account.instance or None


def payers(account: Any, instances: Sequence[ServiceInstance]) -> list[ServiceInstance]:
    """Best first. A paid one is among them only if the account names it or its plan."""
    if named := named_instance(account):
        found = [each for each in instances if named in (each.crn, each.name)]
        if not found:
            raise InputError("the IBM instance that you named is not one of this account's")
        return sorted(found, key=lambda each: not each.free)
    tags = {tag.lower() for tag in account.tags or ()}
    found = [i for i in instances if (account.region or "") in i.crn and tags <= set(i.tags)]
    if plans := [plan.lower() for plan in account.plans_preference or ()]:
        return [each for plan in plans for each in found if each.plan == plan]
    return [each for each in found if each.free]
