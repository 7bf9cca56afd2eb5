"""Schemas accept our files, the measures equal numpy's, and names stay text."""

import csv
import hashlib
import json
import shutil
import subprocess
import tomllib
from html.parser import HTMLParser
from xml.etree import ElementTree

import jsonschema
import numpy as np
import pytest

QUICK = ["--spacing", 4, "--delta", 0.02, "--pieces", 3]


def validator(samples, name):
    schema = json.loads((samples.parent / f"{name}.schema.json").read_text(encoding="utf-8"))
    jsonschema.Draft202012Validator.check_schema(schema)
    return jsonschema.Draft202012Validator(schema)


@pytest.mark.parametrize(
    "rules",
    [
        ["--flip", "--no-cut", "70:90", "--weights", "0:1,0.5:3,1:1", "--pin", "0:5:0:5"],
        ["--min-piece", 500],
        ["--min-piece", 500, "--max-gap", 1],
        ["--time-limit", 0],
    ],
)
def test_our_schemas_accept_our_files(bandeau, samples, tmp_path, rules):
    done = bandeau("plan", samples / "case.toml", *QUICK, *rules, "--json", "--out", tmp_path, status=None)
    plan = json.loads(done.stdout)
    assert done.returncode == (3 if plan["cost"] is None else 0)
    assert (tmp_path / "plan.json").read_text(encoding="utf-8") == done.stdout
    validator(samples, "plan").validate(plan)
    assert plan.keys() <= validator(samples, "plan").schema["properties"].keys()
    validator(samples, "case").validate(tomllib.loads((tmp_path / "reproduce.toml").read_text()))
    assert not validator(samples, "plan").is_valid({**plan, "status": "best"})


def test_the_case_schema_refuses_what_the_program_does(bandeau, samples, tmp_path):
    schema = validator(samples, "case")
    for case in samples.glob("*.toml"):
        schema.validate(tomllib.loads(case.read_text()))
    template = f"template = {json.dumps(str(samples / 'template.csv'))}\n"
    bone = f"[bone]\nfile = {json.dumps(str(samples / 'plagiocephaly.csv'))}\n"
    assert schema.is_valid(tomllib.loads(template + bone))
    wrong = ["peices = 3\n", "pieces = 0\n", "format = 2\n"]
    for text in [line + template + bone for line in wrong] + [template + bone + "scale = 2\n", template]:
        assert not schema.is_valid(tomllib.loads(text))
        (tmp_path / "case.toml").write_text(text)
        bandeau("plan", tmp_path / "case.toml", status=1)


@pytest.mark.parametrize("bone", ["trigonocephaly.csv", "plagiocephaly.csv"])
def test_the_area_before_equals_a_sum_over_sectors(bandeau, samples, bone):
    plan = json.loads(bandeau("plan", samples / bone, samples / "template.csv", *QUICK, "--json").stdout)
    angles = np.linspace(0, np.pi, 20001)

    def radii(curve):
        points = np.array(curve["points"]) @ [1, 1j]
        points = (points - (points[0] + points[-1]) / 2) / np.exp(1j * np.angle(points[-1] - points[0]))
        dense = np.interp(np.linspace(0, len(points) - 1, 20001), range(len(points)), points)[::-1]
        return np.interp(angles, np.abs(np.angle(dense)), np.abs(dense))

    area = np.abs(radii(plan["bone"]) ** 2 - radii(plan["template"]) ** 2).mean() * np.pi / 2
    measures = plan["measures"]
    assert measures["area_before"] == pytest.approx(area, rel=1e-3)
    assert measures["area_after"] == pytest.approx(sum(piece["fit_cost"] for piece in plan["pieces"]))
    if bone == "trigonocephaly.csv":
        place, deviation = max(measures["deviation_before"], key=lambda sample: sample[1])
        assert (place, deviation) == (pytest.approx(80, abs=3), measures["max_deviation_before"])


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.attributes, self.text = set(), set(), ""
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        self.attributes.update(name for name, _ in attrs)

    def handle_data(self, data):
        self.text += data


@pytest.mark.parametrize(
    ("name", "shown", "printed"),
    [
        ("=1+1\"'><script src=x>&amp;-->) Tj \\(.csv", None, None),
        ("@a,b\n\x1b[2J\u202e.csv", "@a,b\\n\\u{1b}[2J\\u{202e}.csv", None),
        ("-Müller 頭.csv", None, "-Müller \\u{982d}.csv"),
    ],
)
def test_names_stay_text(bandeau, samples, tmp_path, name, shown, printed):
    shown, out = shown or name, tmp_path / "out"
    bone = shutil.copy(samples / "trigonocephaly.csv", tmp_path / name)
    assert shown in bandeau("plan", bone, samples / "template.csv", *QUICK, "--out", out).stdout

    page = Page((out / "report.html").read_text(encoding="utf-8"))
    assert shown in page.text and hashlib.sha256(bone.read_bytes()).hexdigest() in page.text
    assert not page.tags & {"script", "link", "img", "iframe"}
    assert not page.attributes & {"src", "href"}
    assert shown in "".join(ElementTree.parse(out / "plan.svg").getroot().itertext())
    read = subprocess.run(["pdftotext", out / "print-a4.pdf", "-"], capture_output=True, check=True)
    assert (printed or shown) in read.stdout.decode() and not read.stderr
    rows = csv.DictReader((out / "cuts.csv").read_text(encoding="utf-8").splitlines())
    assert {row["bone_name"] for row in rows} == {"'" + shown.replace(";-", ";'-")}
    case = tomllib.loads((out / "reproduce.toml").read_text(encoding="utf-8"))
    assert case["bone"]["source"]["name"] == name


def test_every_label_of_an_edited_plan_stays_text(bandeau, samples, tmp_path):
    plan = json.loads(bandeau("plan", samples / "case.toml", *QUICK, "--json").stdout)
    label = "</title></svg><script>x</script>"
    plan["warnings"], plan["message"] = [label], label
    plan["bone"]["source"] = {"name": label, "sha256": label, "options": {label: [label]}}
    (tmp_path / "edited.json").write_text(json.dumps(plan))
    bandeau("score", tmp_path / "edited.json", "--out", tmp_path)
    page = Page((tmp_path / "report.html").read_text(encoding="utf-8"))
    assert "script" not in page.tags and page.text.count(label) >= 6
    assert not ElementTree.parse(tmp_path / "plan.svg").findall(".//{*}script")
