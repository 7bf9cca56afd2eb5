"""SimpleITK, trimesh and Slicer's schema read the outputs that live in 3D."""

import csv
import json
from types import SimpleNamespace

import jsonschema
import numpy as np
import pytest
import SimpleITK
import trimesh
from scipy.spatial.transform import Rotation

FRONT, UP = np.array([0.0, -1.0, 0.0]), np.array([0.0, 0.0, 1.0])
MARKUPS = ["cut-points", "cut-planes", "places"]


class Head:
    """A sample head, moved to an oblique frame that the test knows and the program is not told."""

    def __init__(self, source, target, turn, shift):
        self.turn, self.shift = Rotation.from_rotvec(turn).as_matrix(), np.array(shift)
        self.mesh = trimesh.load(source)
        self.mesh.vertices = self.mesh.vertices @ self.turn.T + self.shift
        self.mesh.export(target)
        self.front, self.up = self.turn @ FRONT, self.turn @ UP
        self.table = (
            f'file = "{target.name}"\nplane = {[*shift, *self.up.tolist()]}\n'
            f"front = {self.front.tolist()}\nback = {float(self.shift @ self.front)}\n"
        )

    def at_rest(self, points):
        return (np.asarray(points) - self.shift) @ self.turn


def in_world(curve):
    frame = curve["frame"]
    return np.array(curve["points"]) @ [frame["right"], frame["front"]] + frame["origin"]


def distance_to_line(points, line):
    start, edge = line[:-1], np.diff(line, axis=0)
    offset = np.asarray(points)[:, None] - start
    share = np.clip((offset * edge).sum(2) / (edge * edge).sum(1), 0, 1)
    return np.linalg.norm(offset - share[..., None] * edge, axis=2).min(1)


def unit(vector):
    return vector / np.linalg.norm(vector)


@pytest.fixture(scope="module")
def case(bandeau, samples, tmp_path_factory):
    folder = tmp_path_factory.mktemp("oblique")
    bone = Head(samples / "trigonocephaly.stl", folder / "a.stl", [0.5, -1.1, 2.0], [40, -25, 300])
    template = Head(samples / "template.stl", folder / "b.stl", [-2.2, 0.4, 0.3], [-90, 12, -7])
    rules = "spacing = 2\ndelta = 0.01\npieces = 5\nflip = true\nkerf = 0.5\nmax_overlap = 0\n"
    # One piece each way round, whatever else is best.
    pins = "pin = [[2, 12, 3, 13, 1], [66, 76, 66, 76, 0]]\n"
    tables = f"[bone]\n{bone.table}[template]\n{template.table}"
    (folder / "case.toml").write_text(rules + pins + tables)
    out = folder / "out"
    plan = json.loads(bandeau("plan", folder / "case.toml", "--json", "--out", out).stdout)
    bone.curve, template.curve = in_world(plan["bone"]), in_world(plan["template"])
    return SimpleNamespace(out=out, plan=plan, bone=bone, template=template)


def markups(case, name):
    return json.loads((case.out / f"{name}.mrk.json").read_text())["markups"]


def positions(markup):
    return np.array([point["position"] for point in markup["controlPoints"]])


def cuts(case):
    ends = {end for piece in case.plan["pieces"] for end in piece["bone"]}
    return sorted(ends - {0, len(case.bone.curve) - 1})


def test_curves_lie_on_their_heads_from_the_patients_left(case):
    for head in (case.bone, case.template):
        assert trimesh.proximity.closest_point_naive(head.mesh, head.curve)[1].max() < 0.01
        # In LPS, +x is the patient's left.
        assert head.at_rest(head.curve[0])[0] > 45 > -45 > head.at_rest(head.curve[-1])[0]


def test_each_transform_turns_its_piece_onto_its_span(case):
    assert {piece["flipped"] for piece in case.plan["pieces"]} == {False, True}
    rows = csv.DictReader((case.out / "cuts.csv").read_text().splitlines())
    for piece, row in zip(case.plan["pieces"], rows, strict=True):
        stored = SimpleITK.ReadTransform(str(case.out / f"piece-{row['piece']}.tfm"))
        motion = stored.GetInverse().TransformPoint
        shift = np.array(motion((0.0, 0.0, 0.0)))
        turn = (np.array([motion(axis) for axis in np.eye(3).tolist()]) - shift).T
        assert turn @ turn.T == pytest.approx(np.eye(3), abs=1e-9)
        assert np.linalg.det(turn) == pytest.approx(1)
        assert np.c_[turn, shift] == pytest.approx(np.array(piece["transform"])[:3], abs=1e-8)

        (a, b), (start, end) = piece["bone"], piece["template"]
        way = -1 if piece["flipped"] else 1
        moved = np.array([motion(point) for point in case.bone.curve[a : b + 1].tolist()])[::way]
        span = case.template.curve[start : end + 1]
        assert moved[0] == pytest.approx(span[0], abs=1e-8)
        assert unit(moved[-1] - moved[0]) == pytest.approx(unit(span[-1] - span[0]), abs=1e-8)
        # With the chord as it is, this keeps the outer face outward.
        assert turn @ case.bone.up == pytest.approx(way * case.template.up, abs=1e-8)
        deviation = distance_to_line(moved, case.template.curve).max()
        assert deviation < 1
        assert float(row["max_deviation_mm"]) == pytest.approx(deviation, abs=0.02)
        length = np.linalg.norm(np.diff(moved, axis=0), axis=1).sum()
        assert float(row["bone_to_mm"]) - float(row["bone_from_mm"]) == pytest.approx(length, abs=2e-3)


def test_markups_pass_slicers_schema(case, shared):
    schema = json.loads((shared / "data/points/Slicer/markups-schema-v1.0.3.json").read_text())
    for name in MARKUPS:
        jsonschema.validate(json.loads((case.out / f"{name}.mrk.json").read_text()), schema)


def test_markups_lie_on_the_cuts_and_the_spans(case):
    bone = case.bone.curve
    (points,) = markups(case, "cut-points")
    assert positions(points) == pytest.approx(bone[[0, *cuts(case), -1]])
    for plane, cut in zip(markups(case, "cut-planes"), cuts(case), strict=True):
        centre, outside, above = positions(plane)
        normal = unit(np.cross(outside - centre, above - centre))
        assert (plane["planeType"], plane["coordinateSystem"]) == ("threePoints", "LPS")
        assert centre == pytest.approx(bone[cut])
        assert normal == pytest.approx(plane["normal"])
        assert normal @ unit(bone[cut + 1] - bone[cut - 1]) > 0.999
    for place, piece in zip(markups(case, "places"), case.plan["pieces"], strict=True):
        ends = piece["template"][:: -1 if piece["flipped"] else 1]
        assert positions(place) == pytest.approx(case.template.curve[ends])


def solid(path):
    mesh = trimesh.load(path)
    assert mesh.is_watertight and mesh.is_volume
    assert (mesh.body_count, mesh.euler_number) == (1, 2)
    assert mesh.area_faces.min() > 1e-4
    assert b"SPACE=LPS" in path.read_bytes()[:80]
    return mesh


def test_the_shaping_template_follows_the_template_but_for_its_grooves(case):
    mesh, curve = solid(case.out / "shaping-template.stl"), case.template.curve
    last = len(curve) - 1
    joints = sorted({end for piece in case.plan["pieces"] for end in piece["template"]} - {0, last})
    away = trimesh.proximity.closest_point_naive(mesh, curve)[1]
    assert np.delete(away, joints).max() < 1e-3
    assert away[joints] == pytest.approx(0.3, abs=0.02)
    at_rest = case.template.at_rest(mesh.vertices)
    inside = np.linalg.norm(case.template.at_rest(curve), axis=1).min()
    assert np.linalg.norm(at_rest[:, :2], axis=1).min() > inside - 0.05
    # The lettering is on top.
    assert [at_rest[:, 2].min(), at_rest[:, 2].max()] == pytest.approx([-7.5, 8.3], abs=1e-3)


def test_every_digit_leaves_the_shaping_template_watertight(bandeau, samples, tmp_path):
    curve = {"points": np.loadtxt(samples / "template.csv", delimiter=",", skiprows=1).tolist()}
    runs = [[start, start + 14] for start in range(8, 176, 14)]
    pieces = [{"bone": run, "template": run} for run in runs]
    plan = {"bone": curve, "template": curve, "pieces": pieces, "options": {"pieces": len(runs)}}
    (tmp_path / "by-hand.json").write_text(json.dumps(plan))
    bandeau("score", tmp_path / "by-hand.json", "--out", tmp_path)
    solid(tmp_path / "shaping-template.stl")


@pytest.mark.parametrize("name", ["metopic", "coronal", "frontal_bone-outer", "ct_skull-outer"])
def test_real_curves_give_a_watertight_shaping_template(bandeau, shared, tmp_path, name):
    curve = shared / f"data/curves/{name}.csv"
    bandeau("plan", curve, curve, "--precut", "0:50,50:120", "--compare=false", "--out", tmp_path)
    solid(tmp_path / "shaping-template.stl")
