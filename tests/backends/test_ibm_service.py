from types import SimpleNamespace
from unittest.mock import Mock

import pytest
from support.loopback import LeftLoopback, confine

from qcsp.backends.devices.ibm.account import ServiceInstance, payers, saved_account
from qcsp.core.errors import InputError

INSTANCES = [
    ServiceInstance("crn:us-east:1", "firm", "premium", False, ()),
    ServiceInstance("crn:us-east:2", "home", "open", True, ()),
    ServiceInstance("crn:eu-de:3", "course", "open", True, ("teaching",)),
]


@pytest.mark.parametrize(
    ("saved", "names"),
    [
        ({}, ["home", "course"]),
        ({"instance": "auto"}, ["home", "course"]),
        ({"instance": "firm"}, ["firm"]),
        ({"instance": "crn:us-east:1"}, ["firm"]),
        ({"plans_preference": ["Open", "premium"]}, ["home", "course", "firm"]),
        ({"region": "us-east"}, ["home"]),
        ({"tags": ["Teaching"]}, ["course"]),
    ],
)
def test_a_paid_instance_pays_only_if_the_account_names_it_or_its_plan(saved, names):
    unset = dict.fromkeys(("instance", "plans_preference", "region", "tags"))
    assert [each.name for each in payers(SimpleNamespace(**unset | saved), INSTANCES)] == names


def test_the_tests_guard_passes_the_stubs_address_alone():
    """On a mock of the socket module, so that nothing is tried even if the guard fails."""
    module = Mock()
    connect, look_up = module.socket.connect, module.getaddrinfo
    confine(1234, module=module)
    for address in (("elsewhere.invalid", 1234), ("127.0.0.1", 1235)):
        with pytest.raises(LeftLoopback):
            module.socket.connect(None, address)
        with pytest.raises(LeftLoopback):
            module.getaddrinfo(*address)
    module.socket.connect(None, ("127.0.0.1", 1234))
    assert (connect.call_count, look_up.call_count) == (1, 0)


def test_a_damaged_account_file_is_not_quoted(tmp_path, monkeypatch):
    (file := tmp_path / "account.json").write_text("private words")
    monkeypatch.delenv("QISKIT_IBM_TOKEN", raising=False)
    default = "qiskit_ibm_runtime.accounts.management._DEFAULT_ACCOUNT_CONFIG_JSON_FILE"
    monkeypatch.setattr(default, str(file))
    with pytest.raises(InputError, match="cannot be read; set QISKIT_IBM_TOKEN") as caught:
        saved_account()
    assert "private" not in str(caught.value)
