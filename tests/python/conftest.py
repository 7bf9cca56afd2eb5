"""Fixtures for the tests that check the `bandeau` program against other programs."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture(scope="session")
def bandeau():
    """Runs the program that BANDEAU names: `bandeau("plan", path, status=0, cwd=ROOT)`.

    It returns the finished process with text output, and fails the test on any other exit
    status; `status=None` accepts all.
    """
    program = shutil.which(os.environ.get("BANDEAU", ""))
    if program is None:
        pytest.fail("set BANDEAU to the path of the bandeau program", pytrace=False)
    program = Path(program).resolve()

    def run(*arguments, status=0, cwd=ROOT):
        command = [program, *map(str, arguments)]
        done = subprocess.run(command, cwd=cwd, capture_output=True, encoding="utf-8", check=False)
        assert status in (None, done.returncode), f"exit {done.returncode}: {done.stderr}"
        return done

    return run


@pytest.fixture(scope="session")
def shared():
    """The folder of public test data, which holds data/ and reference/."""
    folder = os.environ.get("BANDEAU_SHARED")
    if not folder:
        pytest.skip("set BANDEAU_SHARED to the folder of public test data")
    return Path(folder).resolve()


@pytest.fixture(scope="session")
def samples():
    """The folder of synthetic samples."""
    return ROOT / "formats" / "samples"
