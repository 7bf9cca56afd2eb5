"""Plans against an independent statement of the model in Python, and its integer program."""

import importlib.util
import json
import os
import sys

import numpy as np
import pytest


@pytest.fixture(scope="module")
def model(shared):
    spec = importlib.util.spec_from_file_location("reference_model", shared / "reference" / "model.py")
    module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def flags(options):
    return [
        f"--{name.replace('_', '-')}={json.dumps(value).strip(chr(34))}" for name, value in options.items()
    ]


def test_every_known_case_is_met_with_a_plan_that_the_model_accepts(bandeau, shared, model):
    rows = json.loads((shared / "reference" / "optima.json").read_text())
    assert rows
    for row in rows:
        curves = [shared / "data" / "curves" / row[role] for role in ("bone", "template")]
        status = 3 if row["cost"] is None else 0
        done = bandeau("plan", *curves, "--spacing=0", "--json", *flags(row["options"]), status=status)
        plan = json.loads(done.stdout)
        assert plan["status"] == ("infeasible" if status else "optimal"), row
        if not status:
            assert model.faults(plan) == [] and plan["cost"] == pytest.approx(row["cost"], abs=1e-5), row


@pytest.mark.parametrize("seed", range(6 * int(os.environ.get("BANDEAU_TEST_FACTOR", "1"))))
def test_cases_too_large_for_brute_force_equal_the_integer_program(bandeau, model, tmp_path, seed):
    rng = np.random.default_rng(seed)
    curves = [tmp_path / "bone.csv", tmp_path / "template.csv"]
    for path in curves:
        count = rng.integers(22, 27)
        headings = np.cumsum(rng.normal(-2.6 / count, 0.08, count))
        steps = 6 * np.c_[np.cos(headings), np.sin(headings)]
        np.savetxt(path, np.cumsum(steps, axis=0), delimiter=",", header="x,y", comments="")
    rules = {
        "min_piece": 14,
        "kerf": 1,
        "max_gap": 13,
        "max_overlap": 7,
        "overlap_penalty": 0.4,
        "flip": True,
    }
    options = {name: value for name, value in rules.items() if rng.random() < 0.3}
    options |= {"pieces": int(rng.integers(4, 9)), "alpha": float(rng.choice([0.5, 1, 4])), "delta": 0.01}
    plan = json.loads(bandeau("plan", *curves, "--spacing=0", "--json", *flags(options), status=None).stdout)
    bone, template = (np.array(plan[role]["points"]) for role in ("bone", "template"))
    least = model.optimum(bone, template, model.Options(**options))
    if np.isinf(least):
        assert plan["status"] == "infeasible"
    else:
        assert plan["status"] == "optimal" and model.faults(plan) == []
        assert plan["cost"] == pytest.approx(least, abs=1e-5)
