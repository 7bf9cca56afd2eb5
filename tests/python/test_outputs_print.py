"""The PDF, rendered by pdftoppm, measures true."""

import json
import re
import subprocess

import numpy as np
import pytest
from PIL import Image
from scipy import ndimage

PER_MM = 10
PAPERS = {"a4": (297, 210), "letter": (279.4, 215.9)}


def rendered(pdf, page):
    target = pdf.with_name("page")
    limits = ["-f", str(page), "-l", str(page), "-singlefile"]
    subprocess.run(["pdftoppm", "-r", str(25.4 * PER_MM), *limits, pdf, target], check=True)
    return np.asarray(Image.open(target.with_suffix(".ppm")))


def in_runs(dark, mm, axis):
    """The dark pixels that are the middle of a straight run this long."""
    return ndimage.minimum_filter1d(dark, mm * PER_MM + 1, axis=axis, mode="constant")


def bar_length(dark, axis):
    middles = np.nonzero(in_runs(dark, 80, axis))[axis]
    return (np.ptp(middles) + 1) / PER_MM + 80


def crosses(dark):
    """The rows and columns of the upper left and the lower right cross."""
    rows, columns = np.nonzero(in_runs(dark, 7, 0) & in_runs(dark, 7, 1))
    return np.array([rows.min(), columns.min()]), np.array([rows.max(), columns.max()])


def coloured_mosaic(pdf, pages, paper):
    """Where the pieces are, with the sheets laid cross on cross."""
    found = []
    for page, text in pages:
        red, green, blue = np.moveaxis(rendered(pdf, page), 2, 0)
        assert red.shape[::-1] == pytest.approx(np.multiply(PAPERS[paper], PER_MM), abs=1.5)
        lightest = np.maximum(np.maximum(red, green), blue)
        dark = lightest < 128
        assert [bar_length(dark, 0), bar_length(dark, 1)] == pytest.approx([100, 100], abs=0.35)
        pixels = np.argwhere(lightest - np.minimum(np.minimum(red, green), blue) > 60)
        if place := re.search(r"row (\d+) of \d+, column (\d+)", text):
            first, last = crosses(dark)
            pixels += (last - first) * np.array(place.groups(), int)
        found.append(pixels)
    return np.concatenate(found)[:, ::-1] * [1, -1] / PER_MM


@pytest.mark.parametrize("paper", PAPERS)
@pytest.mark.parametrize("size", [1, 3.2])
def test_bars_and_curves_measure_true(bandeau, samples, tmp_path, paper, size):
    # One-sided, so that a mirror image would fail.
    curve = size * np.loadtxt(samples / "plagiocephaly.csv", delimiter=",", skiprows=1)
    pieces = [{"bone": run, "template": run} for run in ([0, 60], [60, 130], [130, 200])]
    points = {"points": curve.tolist()}
    (tmp_path / "in.json").write_text(json.dumps({"bone": points, "template": points, "pieces": pieces}))
    bandeau("score", tmp_path / "in.json", "--out", tmp_path)
    pdf = tmp_path / f"print-{paper}.pdf"
    read = subprocess.run(["pdftotext", pdf, "-"], capture_output=True, encoding="utf-8", check=True)
    assert read.stderr == ""
    for title in ("Bone: where", "Template: where"):
        pages = [(page, text) for page, text in enumerate(read.stdout.split("\f"), 1) if title in text]
        assert len(pages) == (1 if size == 1 else 4)
        assert all("Assumed" in text for _, text in pages)
        found = coloured_mosaic(pdf, pages, paper)
        # The black line hides an eighth of a millimetre of colour at each side and at the top.
        assert np.ptp(found, axis=0) == pytest.approx(np.ptp(curve, axis=0) - [0.25, 0.125], abs=0.3)
        found += curve.max(0) - 0.15 - found.max(0)
        for point in curve[5:-5:10]:
            near = found[np.abs(found - point).max(1) < 2]
            outermost = (near - point) @ point / np.linalg.norm(point)
            on_ray = np.linalg.norm(near - point, axis=1) ** 2 - outermost**2 < 0.1**2
            assert not on_ray.any() or outermost[on_ray].max() < 0.2
            assert np.linalg.norm(near - point, axis=1).min() < 0.4
