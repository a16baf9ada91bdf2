import shutil

import pytest

from qcsp.core.errors import InputError, InputWarning
from qcsp.harness.planning import fingerprint
from qcsp.harness.planning.config import ConfigFile
from qcsp.harness.planning.expand import variant
from qcsp.harness.planning.plan import make_plan

PLAIN = "gamma,beta\n0.5,0.75\n1.25,-0.25\n"
INLINE = {"layers": 2, "gammas": "0.5,1.25", "betas": "0.75,-0.25"}


def options(tmp_path, text, encoding="utf-8", **others):
    (tmp_path / "my.csv").write_text(text, encoding, newline="")
    return variant("qaoa", None, {"angle_file": str(tmp_path / "my.csv"), **others}).options


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (PLAIN, "utf-8"),
        (PLAIN.replace("\n", "\r\n"), "utf-16"),
        ('sep=;\n"Beta";Gamma;note\n0,75;0,5;"a;b"\n;;\n-0,25;1,25\n', "utf-8-sig"),
        ("# mine\nlayer\tγ\tβ\n1\t1.25\t-0.25\n0\t0.5\t0.75\n", "utf-8"),
        ("gamma  beta\n 5e-1  .75\n1.25 −0.25", "utf-8"),
    ],
)
@pytest.mark.filterwarnings("ignore:.*the column .note. is not used")
def test_a_task_holds_a_file_s_angles_and_not_its_name(tmp_path, text, encoding):
    assert options(tmp_path, text, encoding) == INLINE | {"angles": "file"}


def test_layers_picks_one_of_a_file_s_sets(tmp_path):
    text = "layers,gamma,beta\n1,9,9\n2,0.5,0.75\n2,1.25,-0.25\n"
    assert options(tmp_path, text, layers="2") == INLINE | {"angles": "file"}
    with pytest.raises(InputError, match="layers=1, 2; choose one"):
        options(tmp_path, text)
    with pytest.raises(InputError, match="not for layers=3"):
        options(tmp_path, text, layers=3)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("\n", "line 1: the file is empty"),
        ("0.5,0.75\n", "line 1: the first row must name"),
        ("gamma,beta\n", "line 1: there is no row"),
        (PLAIN + "1,nan\n", "line 4: expected a number for beta"),
        (PLAIN + "1\n", "line 4: expected a number for beta"),
        (PLAIN + "0,5,0,7\n", "line 4: has 4 cells"),
        ("layer,gamma,beta\n1,1,1\n3,1,1\n", "line 3: expected layer 2"),
        ("layers,gamma,beta\n2,1,1\n", "line 2: layers is 2, but 1"),
        ("k,gamma,beta\n3,1,1\n4,1,1\n", "several k"),
    ],
)
def test_a_bad_file_names_the_line_and_the_cause(tmp_path, text, cause):
    with pytest.raises(InputError, match=rf"my\.csv.*{cause}"):
        options(tmp_path, text)


def test_angles_as_options_have_one_spelling():
    given = variant("qaoa", None, {"gammas": [0.5, 1.25], "betas": "[.75, -.25]"}).options
    assert given == INLINE | {"angles": "given"} == variant("qaoa", None, given).options


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"gammas": "1,2"}, "each of 2 layers"),
        ({"gammas": 1, "betas": 1, "layers": 3}, "each of 3 layers"),
        ({"gammas": "pi", "betas": 1}, "radians"),
        ({"gammas": 1, "betas": "inf"}, "radians"),
        ({"gammas": 1, "betas": 1, "angles": "trained"}, "does not go with"),
        ({"angles": "file"}, "needs angle_file"),
        ({"angle_file": "a.csv", "gammas": 1}, "not both"),
        ({"angle_file": "missing.csv"}, "cannot be read"),
    ],
)
def test_bad_options_name_the_cause(given, cause):
    with pytest.raises(InputError, match=cause):
        variant("qaoa", None, given)


def test_the_published_angles_are_in_the_code_fingerprint(tmp_path, monkeypatch):
    shutil.copytree(fingerprint.PACKAGE / "methods", tmp_path / "methods")
    monkeypatch.setattr(fingerprint, "PACKAGE", tmp_path)
    before, table = (
        fingerprint.source_digest(["methods"]),
        tmp_path / "methods/variational/angles.csv",
    )
    table.write_text(table.read_text().replace("2.06238435", "2.06238436"))
    assert fingerprint.source_digest(["methods"]) != before


def test_a_config_finds_the_file_beside_it_and_an_edit_makes_a_new_task(tmp_path):
    method = "{method: qaoa, with: {angle_file: my.csv}}"
    config = tmp_path / "c.yaml"
    config.write_text(f"experiments: {{e: {{instances: [generate: sat], methods: [{method}]}}}}")
    keys = set()
    for text in (PLAIN, PLAIN.replace("0.5", "0.6")):
        (tmp_path / "my.csv").write_text(text)
        keys |= {task.key for task in make_plan(ConfigFile.load(config)).tasks()}
    assert len(keys) == 2


def test_a_column_that_is_not_used_is_named(tmp_path):
    (tmp_path / "my.csv").write_text("gamma,beta,depth\n0.5,0.75,1\n")
    with pytest.warns(InputWarning, match="line 1: the column 'depth' is not used"):
        variant("qaoa", None, {"angle_file": str(tmp_path / "my.csv")})
