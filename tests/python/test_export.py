"""HiGHS reads the exported programs, and reaches the cost that the library proves least."""

import json
import random

import highspy
import pytest

COARSE = ["--spacing", "7", "--delta", "0.03"]
RULES = [
    "--pieces 3",
    "--pieces 4 --cut-stride 2 --alpha 0.3",
    "--precut 0:6,6:11,11:17,17:20 --pieces 3",
    "--pieces 4 --min-piece 25 --kerf 2",
    "--pieces 2 --max-gap 8 --alpha 0.05",
    "--pieces 4 --max-overlap 0 --no-cut 60:95",
    "--pieces 4 --overlap-penalty 0.5 --flip --weights 0:1,0.5:3,1:0.5",
    "--pieces 3 --pin 0:3:10:13",
    "--pieces 3 --order keep --kerf 1 --overlap-penalty 0.2",
    "--pieces 3 --order keep --pin 0:3:10:13",
    "--pieces 3 --order hinged",
    "--pieces 3 --order hinged --kerf 1 --cut-stride 4",
    "--pieces 1 --max-gap 0 --no-cut 0:500 --min-piece 900",
    "--pieces 3 --pin 0:1:0:12",
]


def solve(path):
    """The least objective value and its pieces; None if the program is infeasible."""
    highs = highspy.Highs()
    for name, value in {"output_flag": False, "mip_rel_gap": 0.0, "threads": 1, "presolve": "off"}.items():
        highs.setOptionValue(name, value)
    assert highs.readModel(str(path)) == highspy.HighsStatus.kOk
    highs.run()
    if highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
        return None
    assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    values = zip(highs.getLp().col_names_, highs.getSolution().col_value, strict=True)
    chosen = [name.split("_")[1:] for name, value in values if name.startswith("x_") and value > 0.5]
    pieces = [
        {"bone": [int(a), int(b)], "template": [int(left), int(right)], "flipped": bool(flip)}
        for a, b, left, right, *flip in chosen
    ]
    return highs.getInfo().objective_function_value, pieces


def assert_agrees(bandeau, arguments, path):
    plan = json.loads(bandeau("plan", *arguments, "--json", status=None).stdout)
    bandeau("export", *arguments, "-o", path)
    solved = solve(path)
    if plan["status"] == "infeasible":
        assert solved is None
        return
    assert plan["status"] == "optimal"
    cost, plan["pieces"] = solved
    assert cost == pytest.approx(plan["cost"], rel=1e-5, abs=1e-5)
    edited = path.with_suffix(".json")
    edited.write_text(json.dumps(plan), encoding="utf-8")
    scored = json.loads(bandeau("score", edited, "--json").stdout)
    assert scored["cost"] == pytest.approx(cost, rel=1e-5, abs=1e-5)


@pytest.mark.parametrize("ending", ["lp", "mps"])
@pytest.mark.parametrize("rules", RULES)
def test_each_rule(bandeau, samples, tmp_path, rules, ending):
    arguments = [samples / "plagiocephaly.csv", samples / "template.csv", *COARSE, *rules.split()]
    assert_agrees(bandeau, arguments, tmp_path / f"case.{ending}")


@pytest.mark.parametrize("seed", range(20))
def test_mixed_rules(bandeau, samples, tmp_path, seed):
    rng = random.Random(seed)
    rules = ["--kerf 1", "--max-gap 15", "--max-overlap 13", "--overlap-penalty 0.3", "--flip", "--alpha 0.2"]
    chosen = " ".join(rule for rule in rules if rng.random() < 0.4)
    order = rng.choice(["free", "keep", "hinged"])
    flags = f"--spacing 12 --delta 0.08 --pieces {rng.randint(1, 4)} --order {order} {chosen}"
    arguments = [samples / "trigonocephaly.csv", samples / "template.csv", *flags.split()]
    assert_agrees(bandeau, arguments, tmp_path / f"case.{rng.choice(['lp', 'mps'])}")


def test_refuses_an_unknown_ending_and_an_input(bandeau, samples, tmp_path):
    template = samples / "template.csv"
    assert ".lp or .mps" in bandeau("export", template, template, "-o", tmp_path / "a.txt", status=2).stderr
    bone, link = tmp_path / "bone.csv", tmp_path / "bone.lp"
    bone.write_bytes(template.read_bytes())
    link.symlink_to(bone)
    assert "is an input" in bandeau("export", bone, template, *COARSE, "-o", link, status=1).stderr
    assert bone.read_bytes() == template.read_bytes()
