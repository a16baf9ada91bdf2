"""The HTTP under IBM's client, and what its failures mean.

Left alone, the client repeats a POST that may have made a job, waits for an answer without limit,
and reports some failed requests as an empty list of devices.
"""

import re
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from http import HTTPStatus
from typing import Any

from qiskit_ibm_runtime.api import client
from qiskit_ibm_runtime.api.session import STATUS_FORCELIST, RetrySession
from requests import RequestException, Session
from requests.adapters import HTTPAdapter
from urllib3 import Retry

from qcsp.backends.logbook import say

_CONNECT_SECONDS = 10
_READ_SECONDS = 60
_TRY_LATER = (HTTPStatus.REQUEST_TIMEOUT, HTTPStatus.TOO_MANY_REQUESTS)
# These judge the request itself. Any other error may come from a proxy that has passed it on.
_REJECTIONS = (400, 401, 402, 403, 404, 413, 422)
# Access tokens, instances' CRNs, and a password inside an address.
_LOOKS_SECRET = re.compile(r"eyJ[\w.-]{20,}|crn(?::|%3A)[^\s'\"]+|(?<=://)[^/\s@]+(?=@)")


class ServiceError(Exception):
    """A call failed, and may work later."""


class Refused(ServiceError):
    """Asking again would not help."""

    def __init__(self, message: str, status: int | None = None) -> None:
        super().__init__(message)
        self.status = status


class Unconfirmed(ServiceError):
    """A request to change something got no clear answer. It may have been carried out."""


@dataclass(frozen=True)
class _Failed:
    status: int | None
    """None if no answer came."""
    text: str


class Transport:
    """Every call to the client goes through `call`, and no error leaves it with a secret."""

    def __init__(self, secrets: Sequence[str]) -> None:
        self._secrets = secrets
        self._failed: _Failed | None = None
        self._may_have_acted = False

    def redacted(self, text: str) -> str:
        for secret in self._secrets:
            text = text.replace(secret, "[hidden]")
        return " ".join(_LOOKS_SECRET.sub("[hidden]", text).split())[:400]

    @contextmanager
    def call(self) -> Iterator[None]:
        self._failed, self._may_have_acted = None, False
        with (
            self._as_the_client_s_session(),
            warnings.catch_warnings(record=True) as caught,
        ):
            try:
                yield
            except Exception as error:
                raise self._explained(error) from None
            finally:
                # The runtime's warning about a used-up plan names the instance.
                for warning in caught:
                    if warning.category is UserWarning:
                        say(f"warning: {self.redacted(str(warning.message))}")

    @contextmanager
    def _as_the_client_s_session(self) -> Iterator[None]:
        """The client offers no way to pass a session in."""
        own, client.RetrySession = client.RetrySession, partial(_Session, self)
        try:
            yield
        finally:
            client.RetrySession = own

    @property
    def has_failed(self) -> bool:
        """Whether a request of this call did, though the client may have kept quiet about it."""
        return self._failed is not None

    def note(self, method: str, status: int | None, text: str = "") -> None:
        if method == "POST" and status not in _REJECTIONS:
            self._may_have_acted = True
        if status is None or status >= 300:
            self._failed = _Failed(status, text)

    def _explained(self, error: Exception) -> ServiceError:
        failed, cause = self._failed, error.__cause__ or error
        text = self.redacted(failed.text if failed else f"{type(cause).__name__}: {cause}")
        if self._may_have_acted:
            return Unconfirmed(text)
        if failed is None:
            return Refused(text)
        if failed.status is None or failed.status >= 500 or failed.status in _TRY_LATER:
            return ServiceError(text)
        return Refused(text, failed.status)


class _Session(RetrySession):  # type: ignore[misc]
    def __init__(self, transport: Transport, **settings: Any) -> None:
        super().__init__(**settings)
        self._transport = transport
        retry = Retry(
            total=3,
            backoff_factor=0.5,
            status_forcelist=STATUS_FORCELIST,
            raise_on_status=False,
            respect_retry_after_header=False,
        )
        for scheme in ("http://", "https://"):
            self.mount(scheme, HTTPAdapter(max_retries=retry))

    def send(self, request: Any, **settings: Any) -> Any:
        # An upload has a longer limit of its own.
        if not isinstance(settings.get("timeout"), int | float):
            settings["timeout"] = (_CONNECT_SECONDS, _READ_SECONDS)
        try:
            if request.method == "GET":
                response = super().send(request, **settings)
            else:
                # Once only. `Retry` would repeat even a POST after a proxy's or a TLS error.
                with Session() as plain:
                    response = plain.send(request, **settings | {"allow_redirects": False})
        except RequestException as error:
            self._transport.note(request.method, None, f"{type(error).__name__}: {error}")
            raise
        status = response.status_code
        text = "" if status < 300 else f"{status} {response.reason}: {response.text}"
        self._transport.note(request.method, status, text)
        return response
