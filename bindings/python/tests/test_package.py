"""Tests of the installed package: `pip install . && pytest bindings/python/tests`."""

import os
import pickle
import signal
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import bandeau
import numpy as np
import pytest

SAMPLES = Path(__file__).resolve().parents[3] / "formats" / "samples"
BONE, TEMPLATE = SAMPLES / "trigonocephaly.csv", SAMPLES / "template.csv"
SMALL = {"spacing": 6, "pieces": 3}
ENDLESS = {"spacing": 0.15, "pieces": 16, "time_limit": 600}


def points_of(path):
    return np.loadtxt(path, delimiter=",", skiprows=1)


@pytest.fixture
def instance():
    return bandeau.Instance(BONE, TEMPLATE, **SMALL)


def test_every_form_of_a_curve_gives_one_plan(instance):
    points = points_of(BONE)
    strided = np.repeat(points, 2, axis=1)[:, ::2]
    forms = [str(BONE), points, points.tolist(), np.asfortranarray(points), strided, points.astype(">f8")]
    forms += [points[::-1], bandeau.Input(BONE.read_bytes()), bandeau.Curve(BONE)]
    expected = instance.solve()
    for bone in forms:
        assert bandeau.plan(bone, TEMPLATE, **SMALL).cost == pytest.approx(expected.cost, abs=1e-9)
    assert expected.status == "optimal" and expected.lower_bound == pytest.approx(expected.cost, rel=1e-6)


def test_a_mesh_in_memory_gives_the_files_curve():
    path = SAMPLES / "template.stl"
    facets = np.frombuffer(
        path.read_bytes(), [("normal", "<f4", 3), ("corners", "<f4", 9), ("", "<u2")], offset=84
    )
    vertices = facets["corners"].reshape(-1, 3)
    mesh = bandeau.Input(vertices, np.arange(len(vertices)).reshape(-1, 3))
    curve = mesh.curve(plane=[0, 0, 2, 0, 0, 1], front=np.array([0, -1, 0]), back=0)
    np.testing.assert_allclose(curve.points, bandeau.Curve(path, plane="z=2", back=0).points, atol=1e-9)
    np.testing.assert_allclose(curve.points @ curve.frame[:3, :2].T + curve.frame[:3, 3], curve.world_points)
    assert mesh.info()["triangles"] == len(facets) and "<svg" in mesh.section_svg(plane="z=2")
    assert len(curve.resampled().points) == 201 and curve.resampled(1).length == pytest.approx(
        curve.length, 0.01
    )
    assert mesh.input_files() == curve.input_files == curve.warnings == []


def test_transforms_lay_pieces_on_their_spans(instance):
    plan = instance.solve(flip=True)
    assert len(plan.pieces) == 3
    for piece in plan.pieces:
        start = plan.bone.world_points[piece.bone[piece.flipped]]
        moved = piece.transform @ [*start, 1]
        np.testing.assert_allclose(moved[:3], plan.template.world_points[piece.template[0]], atol=1e-9)
    assert instance.score(plan.pieces, flip=True).cost == pytest.approx(plan.cost)


def test_options_reach_their_scope(instance):
    larger = bandeau.plan(BONE, TEMPLATE, scale=1.1, **SMALL)
    bone, template = instance.prepared()
    assert larger.template.length == pytest.approx(1.1 * template.length, rel=0.03)
    assert larger.bone.length == bone.length
    plan = instance.solve(no_cut=[(7, 10.5)], pin=[(0, 3, 0, 3), (4, 7, 4, 7, 1)], flip=True, delta=0.1)
    assert plan.options["no_cut"] == [[7, 10.5]] and plan.options["max_gap"] is None
    assert {((0, 3), False), ((4, 7), True)} <= {(piece.bone, piece.flipped) for piece in plan.pieces}
    assert instance.solve(**plan.options).cost == plan.cost
    assert instance.solve(pieces=None).options["pieces"] == int(bandeau.options()["pieces"].default)


def test_every_solver_is_reached(instance):
    rules = {"precut": [(0, 8), (8, 16), (16, 24)], "delta": 0.05}
    best = instance.solve(**rules).cost
    solvers = bandeau.options()["solver"].range.removeprefix("one of ").split(", ")
    assert len(solvers) >= 8
    for solver in solvers:
        plan = instance.solve(solver=solver, **rules)
        assert plan.options["solver"] == solver and plan.cost >= best - 1e-6


def test_given_costs():
    instance = bandeau.Instance.from_costs(
        3, [3, 4], [(0, 1, 1, 2), (1, 2, 0, 1), (0, 1, 0, 1)], [0.25, 0.5, 1]
    )
    plan = instance.solve()
    assert (plan.cost, plan.reward, plan.pieces[0].template) == (0.75, 6.25, (1, 2))
    assert instance.score([(0, 1, 0, 1)]).cost == 5 and instance.score([]).cost == 7
    assert "ENDATA" in instance.export("mps")
    with pytest.raises(bandeau.UnsupportedError):
        _ = plan.bone


def test_no_plan_is_a_status(instance):
    plan = instance.solve(min_piece=500, max_gap=1)
    assert (plan.status, plan.cost, plan.pieces) == ("infeasible", None, [])
    assert "max_gap" in plan.message


def test_outputs_and_case_files(instance, tmp_path):
    plan, folder = instance.solve(compare=True, max_gap=30), tmp_path / "plän 计划"
    assert plan.cost_by_pieces[2] == plan.figures["cost"] == plan.cost
    plan.write_outputs(folder)
    assert {name: plan.output(name) for name in plan.output_names} == {
        path.name: path.read_bytes() for path in folder.iterdir()
    }
    assert bandeau.Plan.from_path(folder / "plan.json").summary() == plan.summary()
    case = folder / "reproduce.toml"
    again = pickle.loads(pickle.dumps(bandeau.plan(case)))
    assert (again.status, again.cost, again.warnings) == (plan.status, plan.cost, plan.warnings)
    assert bandeau.plan(case, max_gap=None).options["max_gap"] is None
    with pytest.raises(OSError, match="is an input"):
        again.write_outputs(folder)
    with pytest.raises(OSError, match="is an input"):
        bandeau.write_file(case, "", bandeau.Instance.from_case(case).input_files)
    bandeau.write_file(tmp_path / "copy", b"\0\1", [case])
    assert (tmp_path / "copy").read_bytes() == b"\0\1"


@pytest.mark.parametrize(
    ("work", "kind", "words"),
    [
        (lambda: bandeau.plan("missing.stl", TEMPLATE), bandeau.FileError, "missing.stl"),
        (lambda: bandeau.plan(BONE, TEMPLATE, peices=3), bandeau.UsageError, "did you mean 'pieces'"),
        (lambda: bandeau.plan(BONE, TEMPLATE, alpha=np.nan), bandeau.OptionError, "alpha"),
        (lambda: bandeau.plan(BONE, TEMPLATE, spacing=0.01), bandeau.LimitError, "spacing"),
        (lambda: bandeau.plan(BONE, bandeau.Curve(TEMPLATE), scale=2), bandeau.OptionError, "already cut"),
        (lambda: bandeau.Instance(BONE, TEMPLATE).solve(plane="z=0"), bandeau.OptionError, "plane"),
        (lambda: bandeau.plan([[0, 0], [1, np.inf]], TEMPLATE), bandeau.InputError, "bone: point 1"),
        (lambda: bandeau.plan(points_of(BONE).T, TEMPLATE), bandeau.ArgumentError, r"\(2, 201\)"),
        (lambda: bandeau.plan(points_of(BONE)), bandeau.ArgumentError, "case file"),
        (lambda: bandeau.Input(np.eye(3) * 1j), bandeau.ArgumentError, "complex"),
        (lambda: bandeau.Input(np.eye(3), [[0, 1, -1]]), bandeau.ArgumentError, "indices"),
        (lambda: bandeau.Input(np.eye(3), [[0, 1, 2**32 + 2]]), bandeau.ArgumentError, "indices"),
        (lambda: bandeau.Input(f"{BONE}\0.stl"), bandeau.ArgumentError, "NUL"),
        (lambda: bandeau.Instance.from_costs(2, [1], [(0, 1, 0, 1)], []), bandeau.ArgumentError, "fit_costs"),
    ],
)
def test_bad_input_raises(work, kind, words):
    with pytest.raises(kind, match=words):
        work()


def test_progress_cancels_and_raises(instance):
    assert instance.solve(progress=lambda now: None).status == "optimal"
    assert instance.solve(progress=lambda now: np.bool_(now.elapsed < 0.05), **ENDLESS).status == "cancelled"
    with pytest.raises(ZeroDivisionError):
        instance.solve(progress=lambda now: 1 / 0, **ENDLESS)


@pytest.mark.skipif(os.name != "posix", reason="sends itself a signal")
def test_ctrl_c_stops_a_solve(instance, capfd):
    # A test run in the background of a shell starts with the signal ignored.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt):
        threading.Timer(0.2, os.kill, [os.getpid(), signal.SIGINT]).start()
        instance.solve(**ENDLESS)
    signal.signal(signal.SIGINT, before)
    assert instance.solve().status == "optimal" and capfd.readouterr() == ("", "")


def test_threads_share_an_instance(instance):
    def cost(pieces):
        return instance.solve(pieces=pieces).cost

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(cost, [1, 2, 3, 4])) == [cost(pieces) for pieces in [1, 2, 3, 4]]
