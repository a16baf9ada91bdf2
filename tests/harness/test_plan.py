import json
import re
import warnings

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support.saved import SAVED_AS, damaged

from qcsp.core.errors import InputError, InputWarning
from qcsp.harness.planning import shard_file, shards
from qcsp.harness.planning.config import Config, ConfigFile, shipped_configs
from qcsp.harness.planning.expand import Variant, variant
from qcsp.harness.planning.plan import make_plan

CONFIG = """\
seed: 1
limits: {seconds: 60, memory_mb: 4000}
experiments:
  my-sat:
    instances:
      - files: my/*.cnf
      - generate: sat
        with: {k: 3, n: [10, 12]}
        count: 5
    methods:
      - method: picosat
      - method: walk-detect
        backend: exact
        with: {precision: [4, 6]}
"""


@pytest.fixture
def plan(tmp_path):
    (tmp_path / "my").mkdir()
    (tmp_path / "my/a.cnf").write_text("p cnf 2 1\n1 2 0\n")

    def plan(text=CONFIG, encoding="utf-8"):
        (tmp_path / "config.yaml").write_bytes(
            text if isinstance(text, bytes) else text.encode(encoding)
        )
        return make_plan(ConfigFile.load(tmp_path / "config.yaml"))

    return plan


def ids(plan):
    return {task.id for task in plan.tasks()}


def test_lists_are_swept(plan):
    assert len(ids(plan())) == (1 + 2 * 5) * 3


def test_a_range_is_swept_and_numbers_are_decimal(plan):
    listed = ids(plan(CONFIG.replace("[10, 12]", "[8, 10, 11, 12]")))
    assert ids(plan(CONFIG.replace("[10, 12]", "[08, 10..12]"))) == listed
    assert ids(plan(CONFIG.replace("[10, 12]", "[010, 012]"))) == ids(plan())


def test_names_in_any_case_make_the_same_task():
    assert variant("WALK-DETECT", "Exact", {"Tree": "PADDED"}) == Variant(
        "walk-detect", "exact", {"tree": "padded"}
    )


def test_a_task_is_its_content(plan, tmp_path):
    before = ids(plan())
    (tmp_path / "my/a.cnf").unlink()
    (tmp_path / "my/renamed.cnf").write_text("c a comment\np cnf 2 1\n1   2 0\n")
    same = CONFIG.replace("my-sat", "other").replace("[10, 12]", "[12, 10]").replace("k: 3, ", "")
    assert ids(plan(same)) == before
    assert ids(plan(CONFIG.replace("count: 5", "count: 6"))) > before
    assert not ids(plan(CONFIG.replace("seed: 1", "seed: 2"))) & before
    (tmp_path / "my/renamed.cnf").write_text("p cnf 2 1\n1 -2 0\n")
    assert len(ids(plan()) - before) == 3


def test_other_code_makes_other_tasks_with_the_same_seeds(plan, monkeypatch):
    before = plan()
    monkeypatch.setattr("qcsp.harness.planning.expand.code_fingerprint", lambda *_: "changed")
    assert not ids(plan()) & ids(before)
    assert [task.key for task in plan().tasks()] == [task.key for task in before.tasks()]


@pytest.mark.filterwarnings("ignore:.*taken as a title")
@pytest.mark.parametrize("way", SAVED_AS)
def test_a_config_as_people_save_it(plan, tmp_path, way):
    clean = ids(plan())
    if way == "upper case":
        (tmp_path / "my/a.cnf").rename(tmp_path / "my/A.CNF")
        (tmp_path / "my").rename(tmp_path / "MY")
    assert ids(plan(SAVED_AS[way]("# café\n" + CONFIG))) == clean


@pytest.mark.parametrize("width", [2, 4, 8])
def test_tabs_may_indent_at_any_width(plan, width):
    text = re.sub(r"(?m)^ +", lambda indent: indent[0].replace(" " * width, "\t"), CONFIG)
    assert "\t" in text
    assert ids(plan(text)) == ids(plan())


def test_a_tab_whose_width_changes_the_meaning_is_refused(plan):
    text = CONFIG.replace("    instances:", "    description: a\n\tb\n    instances:")
    assert plan(text).file.config.experiments["my-sat"].description == "a b"
    with pytest.raises(InputError, match="line 7: a tab indents"):
        plan(CONFIG.replace("    instances:", "    description: |\n      a\n\t  b\n    instances:"))


def test_a_config_pasted_from_a_page_and_saved_on_windows(plan):
    pasted = CONFIG.replace("seed: 1", "seed:\xa01  # “mine”").replace("\n  my-", "\n\xa0\xa0my-")
    assert ids(plan(pasted, "cp1252")) == ids(plan())


@settings(max_examples=300)
@given(damaged(st.just(CONFIG)))
def test_a_damaged_config_gives_a_plan_or_our_own_error(plan, monkeypatch, data):
    monkeypatch.setattr("qcsp.harness.planning.expand.MAX_TASKS", 1000)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", InputWarning)
        try:
            outcome = plan(data).rows
        except InputError as error:
            outcome = error.file.endswith("config.yaml") and error.cause
    assert outcome


def test_a_guessed_code_page_gets_a_warning_where_it_matters(plan):
    assert ids(plan("# café\n" + CONFIG, "latin-1")) == ids(plan())
    with pytest.warns(InputWarning, match="line 5: the file is not UTF-8"):
        plan(CONFIG.replace("    instances:", "    description: café\n    instances:"), "latin-1")


def test_a_swept_number_of_colours_asks_about_one_graph(plan):
    text = CONFIG.replace("generate: sat", "generate: colouring")
    rows = plan(text.replace("{k: 3, n: [10, 12]}", "{colours: [3, 4]}")).rows
    graphs = {row.task.subject.load() for row in rows if row.task.subject.family == "colouring"}
    assert (len(graphs), len({graph.edges for graph in graphs})) == (10, 5)


def test_shards_hold_each_task_once_and_read_back(plan):
    tasks = plan().tasks()
    loaded = [
        t for shard in shards.split(tasks, 2) for t in shard_file.loads(shard_file.dumps(shard))
    ]
    assert sorted(task.id for task in loaded) == sorted(task.id for task in tasks)


def test_the_resolved_config_reads_back(plan):
    resolved = plan().file.config.resolved()
    assert ids(plan(json.dumps(resolved))) == ids(plan())
    assert Config.model_validate(resolved).resolved() == resolved


BOMB = "a: &a [x, x, x, x, x, x, x, x, x, x]\n" + "".join(
    f"{new}: &{new} [{', '.join([f'*{old}'] * 10)}]\n"
    for old, new in zip("abcdefgh", "bcdefghi", strict=True)
)


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("seed:", "sead:", 1, "unknown key 'sead'; did you mean 'seed'"),
        ("seconds: 60", "seconds: -1", 2, "greater than 0"),
        ("memory_mb", "memory", 2, "did you mean 'memory_mb'"),
        ("    methods:", "    method:", 10, "did you mean 'methods'"),
        ("my/*.cnf", "mine/*.cnf", 6, "no file matches"),
        ("my/*.cnf", "*.cnf", 6, "in quotes"),
        ("generate: sat", "generate: sta", 7, "did you mean 'sat'"),
        ("k: 3", "kk: 3", 8, "did you mean 'k'"),
        ("[10, 12]", "[10, 2]", 8, "needs n >= 3"),
        ("[10, 12]", "[]", 8, "empty"),
        ("[10, 12]", "10:12", 8, "write a range as 10..12"),
        ("[10, 12]", "12..10", 8, "empty"),
        ("[10, 12]", "1..99999999999", 8, "past the limit"),
        ("count: 5", "count: five", 9, "valid integer"),
        ("count: 5", "count: 5\n        count: 6", 10, "appears twice"),
        ("count: 5", "count: 5000000000", 7, "past the limit"),
        ("        count: 5", "\tcont: 5", 9, "unknown key 'cont'"),
        ("seed: 1", "seed 5", 2, "not valid YAML"),
        ("seed: 1", "seed: 1\nSEED: 2", 2, "appears twice"),
        ("k: 3", "k: 3, K: 4", 8, "appears twice"),
        ("picosat", "picosta", 11, "did you mean 'picosat'"),
        ("picosat", "picosat\n        backend: aer", 12, "takes no backend"),
        ("exact", "aer_mps", 13, "did you mean 'aer-mps'"),
        ("precision", "precison", 14, "did you mean 'precision'"),
        ("precision: [4, 6]", "tree: paded", 14, "did you mean 'padded'"),
        ("precision: [4, 6]", "colours: 3", 14, "belongs in"),
        ("seed: 1", "seed: !!python/name:os.system x", 1, "not allowed"),
        ("seed: 1", "seed: &s [*s]", 1, "nested deeper"),
        ("seed: 1", "seed: " + "[" * 5000, 1, "nested deeper"),
    ],
)
def test_a_bad_config_names_the_line_and_the_cause(plan, old, new, line, cause):
    with pytest.raises(InputError, match=cause) as caught:
        plan(CONFIG.replace(old, new))
    assert (caught.value.file.endswith("config.yaml"), caught.value.line) == (True, line)


@pytest.mark.slow
def test_aliases_cannot_expand_without_limit(plan):
    with pytest.raises(InputError, match="aliases"):
        plan(BOMB)


def test_a_bad_instance_names_its_own_line(plan, tmp_path):
    (tmp_path / "my/b.cnf").write_text("p cnf 2 1\n1 x 0\n")
    with pytest.raises(InputError, match=r"b\.cnf, line 2"):
        plan()


@pytest.mark.slow
@pytest.mark.parametrize("name", shipped_configs())
def test_the_shipped_configs_are_valid(name):
    assert make_plan(ConfigFile.load(name)).rows
