"""The real client of qiskit-ibm-runtime, against a stub of the service on loopback."""

import json
import re
import sys
import time
import warnings
from dataclasses import replace
from itertools import product

import pytest
from support.http_server import CUT, DROP, GARBLE
from support.ibm import HANG, RECALIBRATED, SECRET, serving
from support.running import INSTANCES

import qcsp
from qcsp.backends.devices import sampling
from qcsp.cli.main import main
from qcsp.core.errors import InputError
from qcsp.harness.devices import batches
from qcsp.harness.devices.rounds import run_on_hardware
from qcsp.harness.one_off import limits_of, tasks_for
from qcsp.harness.running.supervisor import Runner

pytestmark = pytest.mark.slow

SAT = INSTANCES / "sat/seidel-figure-3.cnf"
SUDOKU = INSTANCES / "sudoku/seidel-1-blank.sdk"
# One solution of 8, after one iteration: sin²(3 arcsin √(1/8)).
GROVER = 25 / 32
SEND, STATUS = "POST /jobs ", r"GET /jobs/job\d "
LIST, RESULTS = "GET /jobs ", "/results"
TLS, PROXY = {"tls": True}, {"proxy": True}
FIRM = {"firm": ("pay-as-you-go", {"lima": 0, "manila": 0})}


class Killed(BaseException):
    """The process ends here, with no chance to tidy up."""


def task(file=SUDOKU, method="grover", backend="ibm:lima", seed=1, seconds=60, **options):
    options = options if method in ("bbht", "walk-find") else {"iterations": 1, **options}
    return tasks_for(file, method, backend, options, None, seed, limits_of(seconds, 2000))[0][1]


def wide(**keywords):
    return task(SAT, **{"backend": "ibm:hanoi"} | keywords)


@pytest.fixture(scope="module")
def runner():
    with Runner() as runner:
        yield runner


@pytest.fixture
def slept(monkeypatch):
    """A long sleep only moves the clock, for the stub too."""
    slept, now, sleep = [], time.time, time.sleep
    monkeypatch.setattr(time, "time", lambda: now() + sum(slept))
    monkeypatch.setattr(time, "sleep", lambda s: slept.append(s) if s > 0.4 else sleep(s))
    return slept


@pytest.fixture
def route():
    return {}


@pytest.fixture
def ibm(monkeypatch, tmp_path, slept, route):
    with serving(monkeypatch, tmp_path, **route) as stub:
        yield stub


@pytest.fixture
def resend(monkeypatch):
    def resend(*jobs):
        """The command's exit status."""
        monkeypatch.setattr(sys, "argv", ["qcsp", "resend", *jobs])
        with warnings.catch_warnings(), pytest.raises(SystemExit) as ended:
            main()
        return ended.value.code

    return resend


def advised(record):
    return re.search(r"`qcsp resend (\S+)`", record.message)[1]


@pytest.fixture
def run(runner, ibm):
    def run(*tasks, allowed=True, **keywords):
        done = {t.key: r for t, r in run_on_hardware(tasks, runner, allowed=allowed, **keywords)}
        return [done[task.key] for task in tasks]

    return run


@pytest.fixture
def kill_a_run(run, monkeypatch):
    def kill_a_run(*tasks, once_sent=True):
        submit = sampling.submit

        def killed(*arguments):
            if once_sent:
                submit(*arguments)
            raise Killed

        with monkeypatch.context() as patch:
            patch.setattr(sampling, "submit", killed)
            with pytest.raises(Killed):
                run(*tasks)

    return kill_a_run


def files(folder):
    return list(folder.glob("ledger/*.json"))


def ledger(folder):
    return [json.loads(path.read_text()) for path in files(folder)]


def charges(folder):
    return {c["job_id"]: c["billed_seconds"] for j in ledger(folder) for c in (j, *j["copies"])}


def as_first_released(folder, **changes):
    """Leave the ledger's one job with the keys that the release 0.1.0 wrote."""
    (path,), (job,) = files(folder), ledger(folder)
    keys = "tag written shots estimated_seconds entries job_id failure billed_seconds"
    path.write_text(json.dumps({key: job[key] for key in keys.split()} | changes))


def test_without_permission_it_only_says_what_it_would_send(run, ibm, tmp_path, capsys):
    first, _ = run(task(shots=4000), task(seed=2, shots=4000), allowed=False)
    assert (first.not_run, first.p_success, first.device["two_qubit"] > 0) == (True, None, True)
    # 2 s to load, and 8,000 shots of a little over the pause of 250 µs.
    assert "would send 2 circuits of 4,000 shots to ibm:lima, about 4.1" in capsys.readouterr().err
    assert (ibm.requests, files(tmp_path)) == ([], [])


def test_circuits_share_a_job_and_their_counts_are_kept(run, ibm, tmp_path):
    tasks = wide(), task(backend="ibm:hanoi"), wide(shots=100)
    sat, sudoku, _ = records = run(*tasks)
    assert [len(job.program.items) for job in ibm.jobs] == [2, 1]
    assert sat.p_success_interval[0] < GROVER < sat.p_success_interval[1]
    assert (sat.correct, sat.guarantee, sudoku.p_success) == (True, False, 1)
    assert (sat.device["jobs"], sat.device["calibrated"]) == (["job1"], RECALIBRATED)
    (job,) = [job for job in ledger(tmp_path) if job["job_id"] == "job1"]
    # The blank is a 2, the second value of its domain.
    assert job["entries"][1]["counts"] == {"1": 1024}

    ibm.requests.clear()
    again = run(*(replace(task, code="changed") for task in tasks), allowed=False)
    assert [r.p_success for r in again] == [r.p_success for r in records]
    run(wide(backend="ibm:ibm_Hanoi"), *tasks)
    assert ibm.requests == []


def test_a_branching_circuit_arrives_in_a_form_that_devices_take(run, ibm):
    (record,) = run(task(method="mizel", backend="ibm:hanoi", iterations=3, shots=50))
    (item,) = ibm.jobs[0].program.items
    bodies = [step.operation.blocks[0] for step in item.circuit.data if step.name == "if_else"]
    assert (record.correct, len(bodies)) == (True, 2)
    # They take no measurement and no branch inside a branch.
    assert not {"measure", "if_else"} & {name for body in bodies for name in body.count_ops()}


def test_counts_of_another_circuit_are_neither_shown_nor_replaced(run, ibm, tmp_path):
    run(task())
    (path,) = files(tmp_path)
    path.write_text(text := path.read_text().replace('"digest":"', '"digest":"older'))
    (record,) = run(task())
    assert (record.not_run, record.p_success, "job1" in record.message) == (True, None, True)
    assert (len(ibm.jobs), path.read_text()) == (1, text)

    path.write_text(text[:50])
    with pytest.raises(InputError, match="damaged") as caught:
        run(task())
    assert "delete" not in str(caught.value)


@pytest.mark.parametrize("once_sent", [False, True])
def test_a_run_that_is_killed_while_sending_pays_once(run, kill_a_run, ibm, tmp_path, once_sent):
    ibm.listing_seconds = 60
    kill_a_run(task(), once_sent=once_sent)
    assert [job["job_id"] for job in ledger(tmp_path)] == [None]
    assert run(task(), allowed=False)[0].not_run
    (record,) = run(task())
    assert (record.status, len(ibm.jobs), len(ledger(tmp_path))) == ("ok", 1, 1)


def test_a_run_that_is_killed_after_a_long_upload_pays_once(run, kill_a_run, ibm, slept):
    ibm.listing_seconds = 60
    kill_a_run(task())
    slept.append(600)
    ibm.jobs[0].created += 600
    assert (run(task())[0].status, len(ibm.jobs)) == ("ok", 1)


@pytest.mark.parametrize(
    ("route", "answer"),
    [
        *product([{}, TLS, PROXY, TLS | PROXY], [DROP, GARBLE, CUT]),
        *product([{}], [302, 307, 308, 408, 409, 429, 499, 503, 504, (200, b""), (200, b"{}")]),
    ],
    ids=str,
)
def test_a_job_that_arrived_unconfirmed_is_found_and_not_sent_again(run, ibm, tmp_path, answer):
    ibm.listing_seconds, ibm.job_seconds = 60, 3
    ibm.fail(SEND, answer, times=3, acts=True)
    (record,) = run(task(), max_seconds=4)
    assert (ibm.count(SEND), ibm.billed, record.status) == (1, 3, "ok")
    assert charges(tmp_path).keys() == {"job1"}


def test_a_job_that_was_made_in_spite_of_a_refusal_is_found(run, ibm):
    ibm.fail(SEND, 403, acts=True)
    assert (run(task())[0].status, len(ibm.jobs)) == ("ok", 1)


@pytest.mark.parametrize("route", [TLS | PROXY])
def test_a_question_is_asked_again_behind_a_proxy(run, ibm):
    ibm.fail("GET /backends ", DROP, times=2)
    assert run(task())[0].status == "ok"


@pytest.mark.parametrize(("jobs", "listing_seconds"), [(12, 0), (3, 15)])
def test_copies_of_a_confirmed_job_are_cancelled_in_the_queue(
    run, ibm, tmp_path, jobs, listing_seconds
):
    ibm.jobs_a_send, ibm.listing_seconds, ibm.billing_seconds = jobs, listing_seconds, 0
    ibm.queue_seconds = 60
    assert (run(task())[0].status, ibm.billed) == ("ok", 2)
    assert charges(tmp_path) == {job.id: job.billed for job in ibm.jobs}


def test_copies_that_have_run_use_up_the_share_of_the_next_job(run, ibm):
    ibm.jobs_a_send, ibm.queue_seconds, ibm.job_seconds = 2, 0, 3
    _, second = run(task(shots=10), task(shots=20), max_seconds=6)
    assert (second.not_run, ibm.billed) == (True, 6)


@pytest.mark.parametrize("hidden_by", ["a slow list", "an outage", "an older release"])
def test_copies_that_show_after_the_bill_count_before_more_is_sent(run, ibm, tmp_path, hidden_by):
    ibm.jobs_a_send, ibm.billing_seconds = 3, 0
    if hidden_by == "a slow list":
        ibm.listing_seconds = 100
    else:
        ibm.fail(LIST, 503)
    run(task(), max_seconds=7)
    ibm.faults.clear()
    if hidden_by == "an older release":
        as_first_released(tmp_path)
    assert run(task(), task(seed=2), max_seconds=7)[1].not_run
    assert charges(tmp_path) == {"job1": 2, "job2": 2, "job3": 2}


def test_a_job_that_never_arrived_is_sent_by_the_next_run(run, ibm, tmp_path):
    ibm.fail(SEND, 502, times=1)
    assert (run(task())[0].status, files(tmp_path)) == ("error", [])
    assert (run(task())[0].status, len(ibm.jobs)) == ("ok", 1)


@pytest.mark.parametrize("known", [None, "job3"])
def test_copies_of_a_job_are_cancelled_and_counted(run, kill_a_run, ibm, tmp_path, known):
    kill_a_run(task())
    as_first_released(tmp_path, job_id=known)
    # One copy has run already.
    ibm.add_job("mine", ibm.jobs[0].request).ends -= 30
    ibm.add_job("mine", ibm.jobs[0].request)
    first, second = run(task(), task(seed=2), max_seconds=6.5)
    assert sorted(job.outcome for job in ibm.jobs) == ["Cancelled", "Completed", "Completed"]
    assert (first.device["jobs"], second.not_run) == ([known or "job1"], True)
    assert run(task(), task(seed=2), max_seconds=7)[1].status == "ok"


def test_a_refused_job_holds_up_no_other_and_uses_none_of_the_cap(run, ibm, tmp_path, slept):
    ibm.fail(SEND, 400, times=1)
    refused, sent = run(task(shots=10), task(shots=20), max_seconds=3)
    assert (refused.status, "400" in refused.message, sent.status) == ("error", True, "ok")
    assert (len(files(tmp_path)), sum(slept) < 60) == (1, True)


def test_a_deleted_job_is_given_up_at_once(run, resend, ibm, tmp_path, slept):
    ibm.deleted.add("job1")
    gone, kept = run(task(shots=10), task(shots=20))
    assert (gone.status, kept.status, sum(slept) < 60) == ("error", "ok", True)
    assert "IBM no longer has job job1" in gone.message
    assert resend(advised(gone)) == 0
    assert (run(task(shots=10))[0].status, len(files(tmp_path))) == ("ok", 3)


@pytest.mark.parametrize("first_release", [False, True])
def test_an_instance_that_is_closed_to_us_blocks_nothing(
    run, kill_a_run, ibm, tmp_path, first_release
):
    ibm.instances = {"closed": ("open", {"lima": 0})} | ibm.instances
    ibm.fail(" closed$", 403)
    kill_a_run(task())
    if first_release:
        as_first_released(tmp_path)
    assert (run(task())[0].status, len(ibm.jobs)) == ("ok", 1)


def test_a_job_that_cannot_be_looked_up_is_sent_again_only_on_request(run, kill_a_run, resend, ibm):
    kill_a_run(task())
    ibm.instances = {"another": ibm.instances["mine"]}
    lost, other = run(task(), task(seed=2))
    assert ("another account" in lost.message, other.status, len(ibm.jobs)) == (True, "ok", 2)
    assert (resend(advised(lost)), run(task())[0].status, len(ibm.jobs)) == (0, "ok", 3)


def test_the_queue_counts_against_no_limit_and_a_short_outage_is_sat_out(run, ibm):
    ibm.fail(STATUS, 503, times=10)
    ibm.fail(STATUS, 429, times=1)
    (record,) = run(task(seconds=5))
    assert (record.status, record.seconds < 5) == ("ok", True)


def test_after_a_long_outage_the_next_run_picks_the_job_up(run, ibm, slept):
    ibm.fail(STATUS, DROP)
    assert (run(task())[0].status, 300 <= sum(slept) < 330) == ("error", True)
    ibm.faults.clear()
    assert (run(task())[0].status, len(ibm.jobs)) == ("ok", 1)


@pytest.mark.parametrize("request_line", [STATUS, "GET /backends "])
def test_a_request_that_is_never_answered_is_made_again(run, ibm, monkeypatch, request_line):
    monkeypatch.setattr("qcsp.backends.devices.ibm.transport._READ_SECONDS", 1)
    ibm.fail(request_line, HANG, times=1)
    started = time.monotonic()
    assert (run(task())[0].status, time.monotonic() - started < 20) == ("ok", True)


@pytest.mark.parametrize(
    ("request_line", "backend"),
    [("GET /backends ", "ibm:lima"), ("/configuration", "ibm:least-busy"), ("/search", "ibm:lima")],
)
def test_a_network_failure_is_an_error_and_no_lack_of_devices(run, ibm, request_line, backend):
    ibm.fail(request_line, DROP)
    (record,) = run(task(backend=backend))
    assert (record.status, "ConnectionError" in record.message) == ("error", True)


@pytest.mark.parametrize(
    ("outcome", "words"), [("Failed", "code 1517"), ("Cancelled", "cancelled")]
)
def test_a_job_that_ends_badly_is_sent_again_only_on_request(
    run, resend, ibm, tmp_path, outcome, words
):
    ibm.outcome, ibm.billing_seconds = outcome, 0
    run(task())
    ibm.outcome = "Completed"
    (record,) = run(task())
    assert (record.status, words in record.message, len(ibm.jobs)) == ("error", True, 1)
    assert (resend(advised(record)), len(ibm.jobs)) == (0, 1)
    assert "without --allow-hardware" in run(task(), allowed=False)[0].message
    assert run(task())[0].device["jobs"] == ["job2"]
    assert charges(tmp_path)["job1"] == 2


@pytest.mark.parametrize("first_release", [False, True])
def test_each_resend_is_one_job_and_every_bill_counts(run, resend, ibm, tmp_path, first_release):
    ibm.outcome, ibm.job_seconds = "Failed", 4
    run(task(), max_seconds=10)
    if first_release:
        as_first_released(tmp_path)
    assert resend("job1") == resend("job1") == 0
    for _ in range(2):
        assert advised(run(task(), max_seconds=10)[0]) == "job2"
    resend("job2")
    assert "cap of 10 s" in run(task(), max_seconds=10)[0].message
    assert ([job.limit for job in ibm.jobs], charges(tmp_path)) == ([10, 6], {"job1": 4, "job2": 4})


def test_a_job_that_our_cap_cut_off_says_so_and_is_resent_only_with_more_time(run, resend, ibm):
    ibm.job_seconds = 12
    (record,) = run(task(), max_seconds=10)
    assert "job job1 was cut off after 10 s, its share of the cap" in record.message
    resend(advised(record))
    assert (run(task(), max_seconds=20)[0].not_run, ibm.billed) == (True, 10)
    assert (run(task(), max_seconds=21)[0].status, ibm.jobs[1].limit) == ("error", 11)
    resend("job2")
    assert (run(task(), max_seconds=33)[0].status, ibm.billed) == ("ok", 33)


def test_only_a_job_that_will_give_no_counts_can_be_resent(run, resend, ibm, tmp_path, capsys):
    run(task())
    ibm.outcome = "Failed"
    run(task(seed=2))
    ibm.fail(STATUS, 503)
    run(task(seed=3))
    before = ledger(tmp_path)
    for job, words in {"job1": "has its counts", "job3": "may still", "job9": "no job"}.items():
        assert (resend("job2", job), words in capsys.readouterr().err) == (2, True)
    assert ledger(tmp_path) == before


@pytest.mark.parametrize(
    "answer", [(200, b""), (204, b""), (200, b"{}"), (200, b"null"), (200, b"<html>"), 404], ids=str
)
def test_results_that_are_missing_are_asked_for_again_and_not_paid_for(run, ibm, tmp_path, answer):
    ibm.fail(RESULTS, answer)
    (record,) = run(task())
    assert (record.status, "no readable results" in record.message) == ("error", True)
    assert not re.search("TypeError|resend|delete|send it again", record.message)
    assert charges(tmp_path) == {"job1": 2}
    ibm.faults[0].times = 2
    assert (run(task())[0].status, len(ibm.jobs)) == ("ok", 1)


def test_results_that_never_come_can_be_paid_for_again(run, resend, ibm):
    ibm.fail("job1/results", (200, b""))
    run(task())
    assert (resend("job1"), run(task())[0].device["jobs"]) == (0, ["job2"])


def test_a_lapsed_login_brings_no_advice_to_pay_again(run, resend, ibm):
    ibm.fail(STATUS, 401)
    assert run(task())[0].message.endswith("; the next run asks again")
    assert resend("job1") == 2


@pytest.mark.parametrize("request_line", [SEND, STATUS, "nothing but the job"])
def test_credentials_reach_no_record_log_or_ledger(run, ibm, tmp_path, capsys, request_line):
    ibm.outcome, ibm.used_up = "Failed", True
    ibm.fail(request_line, 401)
    (record,) = run(task())
    everything = record.to_json() + "".join(capsys.readouterr()) + json.dumps(ledger(tmp_path))
    assert "[hidden]" in record.message
    assert "instances/[hidden] for more" in everything
    assert SECRET not in everything
    assert "bluemix" not in everything


def test_the_cap_holds_over_all_runs(run, ibm):
    ibm.job_seconds = 3
    tasks = [task(seed=seed, shots=4000) for seed in (1, 2, 3)]
    # Each takes a little over 1 s, and a job 2 s more.
    assert [r.not_run for r in run(*tasks, max_seconds=5.5)] == [False, False, True]
    assert ibm.jobs[0].limit == 5
    finished = [task.key for task in tasks[:2]]
    assert run(tasks[2], max_seconds=6.9, finished=finished)[0].not_run
    assert run(tasks[2], max_seconds=7, finished=finished)[0].status == "ok"


@pytest.mark.parametrize("cap", [10, 17])
def test_a_late_bill_counts_and_no_job_is_sent_to_be_cut_off(run, ibm, tmp_path, cap):
    ibm.job_seconds = 9
    tasks = [task(seed=seed) for seed in range(4)]
    for count in range(1, 5):
        run(*tasks[:count], max_seconds=cap)
    assert [job.billed for job in ibm.jobs] == [9]
    assert [job["billed_seconds"] for job in ledger(tmp_path)] == [9]


@pytest.mark.parametrize("missing", ["/metrics", STATUS])
def test_a_job_with_no_bill_counts_as_its_limit(run, ibm, missing):
    ibm.job_seconds = 5
    ibm.fail(missing, 503)
    run(task(), max_seconds=6)
    assert (run(task(), task(seed=2), max_seconds=6)[1].not_run, ibm.billed) == (True, 5)


def test_a_job_with_no_bill_and_no_limit_counts_as_the_estimate(run, ibm):
    ibm.billing_seconds = 10**5
    run(task())
    run(task(), task(seed=2), max_seconds=6)
    assert [job.limit for job in ibm.jobs] == [None, 3]


@pytest.mark.parametrize(("cap", "limits"), [(2.9, []), (5.6, [5]), (6, [3, 3]), (13, [6, 7])])
def test_no_job_gets_less_time_than_it_needs(run, ibm, cap, limits):
    ibm.job_seconds = 2.76
    records = run(task(shots=2900), task(shots=2901), max_seconds=cap)
    assert [job.limit for job in ibm.jobs] == limits
    assert [r.status == "ok" for r in records] == [index < len(limits) for index in range(2)]


def test_solve_has_a_cap_of_its_own(ibm):
    def solve(shots, **cap):
        options = {"iterations": 1, "shots": shots}
        return qcsp.solve(
            SUDOKU, "grover", backend="ibm:lima", options=options, allow_hardware=True, **cap
        )[0]

    assert ("cap of 60 s" in solve(300_000).message, ibm.jobs) == (True, [])
    assert (solve(10, max_seconds=100).status, ibm.jobs[0].limit) == ("ok", 100)
    with pytest.raises(InputError, match="max_seconds"):
        solve(10, max_seconds=-1)


def test_a_paid_plan_is_used_only_if_it_is_named(run, ibm, monkeypatch, capsys):
    ibm.instances = FIRM | ibm.instances
    free, paid = run(task(backend="ibm:least-busy"), task(backend="ibm:manila"))
    assert ([job.instance for job in ibm.jobs], free.status) == (["mine"], "ok")
    assert "to use your plan pay-as-you-go, name its instance" in paid.message
    assert "instance 'mine', plan open (free) pays" in capsys.readouterr().err

    monkeypatch.setenv("QISKIT_IBM_INSTANCE", "firm")
    ibm.fail(SEND, 400, times=1)
    run(task(backend="ibm:manila"))
    assert "instance 'firm', plan pay-as-you-go (paid) pays" in capsys.readouterr().err
    assert (run(task(backend="ibm:manila"))[0].status, ibm.jobs[1].instance) == ("ok", "firm")


def test_what_a_device_cannot_run_is_refused_before_sending(run, ibm, monkeypatch):
    monkeypatch.setattr(batches, "_MOST_TWO_QUBIT", 50)
    refusals = {
        "9 qubits": wide(backend="ibm:lima"),
        "branches": task(method="mizel", iterations=2),
        "no device named": task(backend="ibm:nowhere"),
        "limit of 50": wide(),
    }
    for words, record in zip(refusals, run(*refusals.values()), strict=True):
        assert (record.status, record.not_run) == ("unsupported", False)
        assert words in record.message
    assert not ibm.jobs


def test_the_limit_on_one_qubits_instructions_splits_jobs_and_refuses_circuits(
    run, ibm, monkeypatch
):
    run(task())
    (item,) = ibm.jobs[0].program.items
    weights = {"rz": 1, "sx": 2, "x": 2, "cx": 5, "measure": 10}
    busiest = 50 + max(
        sum(weights.get(step.name, 0) for step in item.circuit.data if qubit in step.qubits)
        for qubit in item.circuit.qubits
    )
    monkeypatch.setattr(batches, "_MOST_INSTRUCTIONS_A_QUBIT", 2 * busiest)
    run(task(seed=2), task(seed=3), task(seed=4))
    assert [len(job.program.items) for job in ibm.jobs] == [1, 2, 1]
    monkeypatch.setattr(batches, "_MOST_INSTRUCTIONS_A_QUBIT", busiest - 1)
    assert f"its {busiest} control instructions" in run(task(seed=5))[0].message


def test_a_hopeless_circuit_gets_a_warning(run, capsys):
    hopeless, _ = run(wide(iterations=12), task(), allowed=False)
    assert hopeless.device["hopeless"]
    assert capsys.readouterr().err.count("warning: ") == 1


def test_least_busy_is_a_device_that_the_circuit_fits(run, ibm):
    ibm.instances["second"] = ("open", {"manila": 0})
    small, large = run(task(backend="ibm:least-busy"), wide(backend="ibm:least-busy"))
    assert (small.device["name"], large.device["name"]) == ("ibm_manila", "ibm_hanoi")
    assert [job.instance for job in ibm.jobs] == ["second", "mine"]


def test_a_method_that_chooses_as_it_goes_is_served_in_rounds(run, ibm):
    records = run(*(wide(method="bbht", seed=seed) for seed in (1, 2)), max_seconds=60)
    assert [record.correct for record in records] == [True, True]
    assert sum(len(job.program.items) for job in ibm.jobs) == sum(r.shots for r in records)
    assert len(ibm.jobs) == max(record.shots for record in records) > 1


def test_qaoa_is_compared_with_the_ideal_and_with_guessing(ibm):
    (record,) = qcsp.solve(SAT, "qaoa", backend="ibm:lima", allow_hardware=True)
    assert (record.status, record.correct, record.p_guess) == ("ok", True, 1 / 8)
    assert record.p_success == pytest.approx(record.p_ideal, abs=0.06)
    assert record.p_ideal > 0.3
