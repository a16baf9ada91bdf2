"""IBM's service as a stub on loopback, for the real client to talk to.

It follows the client's source. Jobs queue, run without noise, are cut off at their time limit, and
are billed some time after they end. Any request can be made to fail, before or after it has acted.
"""

import base64
import json
import re
import threading
import time
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from urllib.parse import parse_qs, urlsplit

import numpy as np
from ibm_cloud_sdk_core.authenticators import NoAuthAuthenticator
from ibm_platform_services import GlobalCatalogV1, GlobalSearchV2
from ibm_quantum_schemas.common import CompressedTensorModel
from qiskit_aer import AerSimulator
from qiskit_ibm_runtime.accounts import AccountManager
from qiskit_ibm_runtime.api.client_parameters import ClientParameters
from qiskit_ibm_runtime.quantum_program.params_converters import QUANTUM_PROGRAM_PARAMS_CONVERTERS

from support.http_server import DROP, Server
from support.loopback import confine

SECRET = "not-a-real-token-0123456789"
RECALIBRATED = "2030-01-02T00:00:00+00:00"
PRICING = {"open": "free", "pay-as-you-go": "paygo"}
HANG = "never answer"


def crn(instance):
    return f"crn:v1:bluemix:public:quantum-computing:us-east:a/1:{instance}::"


@dataclass
class Fault:
    pattern: str
    """Searched for in `METHOD /path INSTANCE`."""
    answer: object
    """An HTTP status, a status with its content, HANG, or a way for the server to break off."""
    times: float
    acts: bool
    """Whether the request is carried out all the same."""


@dataclass
class Job:
    id: str
    instance: str
    request: dict
    created: float
    ends: float
    seconds: float
    outcome: str

    @property
    def limit(self):
        return self.request.get("cost")

    @property
    def program(self):
        converter = QUANTUM_PROGRAM_PARAMS_CONVERTERS[self.request["params"]["schema_version"]]
        return converter.decoder(converter.model.model_validate(self.request["params"]))[0]

    @property
    def state(self):
        if time.time() < self.ends:
            return {"status": "Queued"}
        if self.seconds > (self.limit or self.seconds):
            return {"status": "Cancelled", "reason": "Ran too long", "reason_code": 1305}
        if self.outcome == "Failed":
            reason = f"{crn(self.instance)} with {SECRET}"
            return {"status": "Failed", "reason": reason, "reason_code": 1517}
        return {"status": self.outcome}

    @property
    def billed(self):
        return min(self.seconds, self.limit or self.seconds)

    def described(self):
        return {
            "id": self.id,
            "backend": self.request["backend"],
            "program": {"id": self.request["program_id"]},
            "tags": self.request["tags"],
            "created": "2030-01-01T00:00:00Z",
            "state": self.state,
        }

    def results(self):
        program, data = self.program, []
        for item in program.items:
            run = AerSimulator(max_parallel_threads=1).run(
                item.circuit, shots=program.shots, memory=True, seed_simulator=1
            )
            shots = [shot.split()[::-1] for shot in run.result().get_memory()]
            results = {}
            for index, register in enumerate(item.circuit.cregs):
                bits = np.array([[bit == "1" for bit in shot[index][::-1]] for shot in shots])
                results[register.name] = CompressedTensorModel.from_numpy(bits).model_dump()
            data.append({"results": results, "metadata": {}})
        sent = self.request["params"]["quantum_program"]
        echoed = {key: sent[key] for key in ("passthrough_data", "semantic_role")}
        return {"schema_version": "v2.0", "data": data, "metadata": {"chunk_timing": []}} | echoed


@cache
def _snapshot(device, kind):
    folder = files("qiskit_ibm_runtime") / "fake_provider/backends" / device
    described = json.loads((folder / f"{kind}_{device}.json").read_text())
    return described | {"backend_name": f"ibm_{device}"}


class Stub:
    def __init__(self, folder, **route):
        # Each instance's plan, and its devices with the lengths of their queues.
        self.instances = {"mine": ("open", {"lima": 1, "hanoi": 5})}
        self.queue_seconds, self.listing_seconds, self.billing_seconds = 25, 0, 45
        self.job_seconds, self.outcome, self.used_up = 2, "Completed", False
        self.jobs, self.deleted, self.requests, self.faults = [], set(), [], []
        # How many jobs one send makes, as behind a gateway that repeats requests.
        self.jobs_a_send = 1
        self._folder, self._closing = folder, threading.Event()
        self._server = Server(self._serve, folder, **route)
        self.port = self._server.server_port

    def __enter__(self):
        threading.Thread(target=self._server.serve_forever, args=[0.01], daemon=True).start()
        return self

    def __exit__(self, *_):
        self._closing.set()
        self._server.shutdown()
        self._server.server_close()

    def environment(self):
        url, folder = self._server.url, self._folder
        (credentials := folder / "no-credentials.env").touch()
        return {
            # The client puts a prefix on the host of any address that lacks this word.
            "QISKIT_IBM_URL": f"{url}/experimental",
            "IAM_URL": url,
            "GLOBAL_SEARCH_URL": url,
            "GLOBAL_CATALOG_URL": f"{url}/catalogue",
            "IBM_CREDENTIALS_FILE": str(credentials),
            "QISKIT_IBM_TOKEN": SECRET,
            "QISKIT_IBM_INSTANCE": "",
            "QCSP_HARDWARE_DIR": str(folder / "ledger"),
            "USAGE_DATA_OPT_OUT": "True",
        } | self._server.environment

    def assert_is_the_clients_only_address(self):
        """Work out each address as the client does, without a request."""
        account = AccountManager.get()
        runtime = ClientParameters(account.channel, account.token, account.url, crn("mine"))
        urls = [
            runtime.get_runtime_api_base_url(),
            runtime.get_auth_handler().tm.url,
            account.get_iam_authentificator().token_manager.url,
        ]
        for kind, name in ((GlobalSearchV2, "global_search"), (GlobalCatalogV1, "global_catalog")):
            client = kind(authenticator=NoAuthAuthenticator())
            client.configure_service(name)
            urls.append(client.service_url)
        assert {urlsplit(url).netloc for url in urls} == {f"127.0.0.1:{self.port}"}

    def fail(self, pattern, answer, times=float("inf"), acts=False):
        self.faults.append(Fault(pattern, answer, times, acts))

    def count(self, pattern):
        return sum(bool(re.search(pattern, request)) for request in self.requests)

    def add_job(self, instance, request):
        now, name = time.time(), f"job{len(self.jobs) + 1}"
        ends = now + self.queue_seconds
        self.jobs.append(Job(name, instance, request, now, ends, self.job_seconds, self.outcome))
        return self.jobs[-1]

    @property
    def billed(self):
        return sum(job.billed for job in self.jobs)

    def _serve(self, method, url, headers, body):
        path = url.path.removeprefix("/experimental")
        instance = headers.get("Service-CRN", crn("-")).split(":")[-3]
        self.requests.append(line := f"{method} {path} {instance}")
        fault = next((f for f in self.faults if f.times and re.search(f.pattern, line)), None)
        if not fault or fault.acts:
            status, content = self._answer(method, path, parse_qs(url.query), instance, body)
        if not fault:
            return status, b"" if content is None else json.dumps(content).encode()
        fault.times -= 1
        if fault.answer == HANG:
            self._closing.wait(20)
            return DROP
        if isinstance(fault.answer, int):
            errors = [{"message": f"for {crn(instance)} and {SECRET}"}]
            return fault.answer, json.dumps({"errors": errors}).encode()
        return fault.answer

    def _answer(self, method, path, query, instance, body):
        match [method, *path.strip("/").split("/")]:
            case ["POST", "identity", "token"]:
                times = {"iat": int(time.time()), "exp": int(time.time()) + 10**6}
                parts = [json.dumps(part).encode() for part in ({"alg": "none"}, times, "")]
                token = b".".join(base64.urlsafe_b64encode(p).rstrip(b"=") for p in parts)
                return 200, {"access_token": token.decode()}
            case ["POST", "v3", "resources", "search"]:
                common = {"tags": [], "doc": {"extensions": {"allocated": True}}}
                items = [
                    {"crn": crn(name), "name": name, "service_plan_unique_id": plan} | common
                    for name, (plan, _) in self.instances.items()
                ]
                return 200, {"items": items}
            case ["GET", "catalogue", plan]:
                pricing = {"pricing": {"type": PRICING[plan]}}
                return 200, {"overview_ui": {"en": {"display_name": plan}}, "metadata": pricing}
            case ["GET", "instances", "usage"]:
                return 200, {"usage_limit_reached": self.used_up}
            case ["GET", "backends", *rest]:
                return 200, self._about_devices(self.instances[instance][1], rest, query)
            case ["POST", "jobs"]:
                for _ in range(self.jobs_a_send):
                    job = self.add_job(instance, json.loads(body))
                return 200, {"id": job.id, "backend": job.request["backend"]}
            case ["GET", "jobs"]:
                listed = [
                    job.described()
                    for job in self._jobs_of(instance).values()
                    if job.request["tags"] == query["tags"]
                    and time.time() >= job.created + self.listing_seconds
                ]
                order = 1 if query.get("sort") == ["ASC"] else -1
                page = listed[::order][int(query.get("offset", [0])[0]) :][: int(query["limit"][0])]
                return 200, {"jobs": page, "count": len(listed)}
            case [_, "jobs", name, *rest] if name in self._jobs_of(instance):
                return self._about_job(self._jobs_of(instance)[name], rest)
        return 404, {}

    def _jobs_of(self, instance):
        return {j.id: j for j in self.jobs if j.instance == instance and j.id not in self.deleted}

    def _about_devices(self, queues, rest, query):
        if not rest:
            devices = [
                {"name": f"ibm_{name}", "status": {"name": "online"}, "queue_length": queue}
                | {"qubits": _snapshot(name, "conf")["n_qubits"]}
                for name, queue in queues.items()
            ]
            return {"devices": devices}
        device, what = rest[0].removeprefix("ibm_"), rest[1]
        if what == "status":
            return {"state": True, "status": "active", "length_queue": queues[device]}
        later = {"last_update_date": RECALIBRATED} if "updated_before" in query else {}
        return _snapshot(device, "conf" if what == "configuration" else "props") | later

    def _about_job(self, job, rest):
        if rest == ["cancel"]:
            if time.time() >= job.ends:
                return 409, {}
            job.ends, job.outcome, job.seconds = time.time(), "Cancelled", 0
            return 200, {}
        if rest == ["metrics"]:
            ready = time.time() >= job.ends + self.billing_seconds
            usage = {"status": "completed", "qpu_charge_time_seconds": job.billed}
            return 200, {"usage": usage if ready else {"status": "pending"}}
        if rest == ["results"]:
            return 200, job.results() if job.state["status"] == "Completed" else None
        return 200, job.described()


@contextmanager
def serving(monkeypatch, folder, **route):
    """A stub, with this process's client pointed at it and able to reach nothing else."""
    with Stub(folder, **route) as stub:
        confine(stub.port, monkeypatch.setattr)
        for name, value in stub.environment().items():
            monkeypatch.setenv(name, value)
        stub.assert_is_the_clients_only_address()
        yield stub
