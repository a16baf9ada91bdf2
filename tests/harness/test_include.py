"""Configs that include others."""

import json

import pytest

from qcsp.core.errors import InputError
from qcsp.harness.planning.config import ConfigFile, shipped_configs
from qcsp.harness.planning.plan import make_plan


def experiments(*names, method="picosat", files="a.cnf", more=""):
    entry = f"{{instances: [files: {files}], methods: [method: {method}]{more}}}"
    return "experiments:\n" + "".join(f"  {name}: {entry}\n" for name in names)


@pytest.fixture
def plan(tmp_path):
    (tmp_path / "p[1]").mkdir()
    (tmp_path / "a.cnf").write_text("p cnf 1 1\n1 0\n")
    (tmp_path / "p[1]/a.cnf").write_text("p cnf 1 1\n-1 0\n")

    def plan(main, **others):
        for name, text in others.items():
            (tmp_path / f"p[1]/{name}.yaml").write_text(text)
        (tmp_path / "main.yaml").write_text(main)
        return make_plan(ConfigFile.load(tmp_path / "main.yaml"))

    return plan


def test_later_experiments_replace_earlier_ones_and_some_are_dropped(plan):
    rows = plan(
        "include: ['p[1]/one.yaml', 'p[1]/two.yaml']\nexclude: d\n" + experiments("c", method="cp"),
        one=experiments("a", "b", "c", "d"),
        two=experiments("b", method="maple"),
    ).rows
    assert [row.experiment + row.task.method for row in rows] == ["apicosat", "bmaple", "ccp"]


def test_patterns_stay_relative_to_their_own_file(plan):
    planned = plan(
        "include: p[1]/one.yaml\n" + experiments("main"),
        one="include: two.yaml\n" + experiments("up", files="../a.cnf"),
        two=experiments("beside", files="'*.cnf'"),
    )
    found = [(row.instance.source, row.task.subject.load().clauses) for row in planned.rows]
    assert found == [("p[1]/a.cnf", ((-1,),)), ("a.cnf", ((1,),)), ("a.cnf", ((1,),))]
    beside, up, main = (row.instance.name for row in planned.rows)
    assert beside != up == main
    assert plan(json.dumps(planned.file.config.resolved())).tasks() == planned.tasks()


def test_the_nearest_limits_lose_only_to_the_including_file(plan):
    rows = plan(
        "include: ['p[1]/one.yaml', 'p[1]/two.yaml']\nlimits: {memory_mb: 900}\n"
        + experiments("m"),
        one=experiments("a"),
        two="limits: {seconds: 5, memory_mb: 100}\n"
        + experiments("b")
        + experiments("c", more=", limits: {memory_mb: 7}").partition("\n")[2],
    ).rows
    limits = [(row.task.limits.seconds, row.task.limits.memory_mb) for row in rows]
    assert limits == [(60, 900), (5, 900), (5, 7), (5, 900)]


def test_the_seed_is_inherited_unless_it_is_set(plan):
    one = "seed: 5\n" + experiments("a")
    assert plan("include: p[1]/one.yaml", one=one).file.config.seed == 5
    assert plan("include: p[1]/one.yaml\nseed: 1", one=one).file.config.seed == 1


def test_a_shipped_config_by_name(plan):
    included, alone = plan("include: smoke").rows, make_plan(ConfigFile.load("smoke")).rows
    assert [(r.instance.name, r.task) for r in included] == [
        (r.instance.name, r.task) for r in alone
    ]


def test_parts_are_not_listed_as_configs(tmp_path, monkeypatch):
    (tmp_path / "configs/parts").mkdir(parents=True)
    for name in ("configs/whole.yaml", "configs/parts/part.yaml"):
        (tmp_path / name).touch()
    monkeypatch.setattr("qcsp.harness.planning.config.SHIPPED", tmp_path)
    assert list(shipped_configs()) == ["whole"]


ONE = "include: p[1]/one.yaml\n"


@pytest.mark.parametrize(
    ("main", "one", "where", "cause"),
    [
        (ONE, "seed: 1\ninclude: ../main.yaml", ("one", 2), "main.yaml → one.yaml → main.yaml"),
        (ONE, "include:\n  - smoke\n  - gone.yaml", ("one", 3), "no file 'gone.yaml'"),
        (ONE, "\n" + experiments("a", method="picosta"), ("one", 3), "did you mean 'picosat'"),
        (ONE, experiments("a", files="b.cnf"), ("one", 2), "no file matches"),
        (ONE, "\nsead: 1", ("one", 2), "did you mean 'seed'"),
        (ONE + "exclude: [bb]", experiments("b"), ("main", 2), "did you mean 'b'"),
        (ONE + "exclude: [b]", experiments("b"), ("main", 1), "none is left"),
        ("\ninclude: quik", "", ("main", 2), "did you mean 'quick'"),
        ("include smoke\n" + experiments("a"), "", ("main", 2), "not valid YAML"),
        ("include: [smoke, 'p[1]/one.yaml']", "seed: 2", ("main", 1), "differ in 'seed'"),
    ],
)
def test_an_error_names_its_own_file_and_line(plan, main, one, where, cause):
    with pytest.raises(InputError, match=cause) as caught:
        plan(main, one=one)
    assert caught.value.file.endswith(f"{where[0]}.yaml")
    assert caught.value.line == where[1]
