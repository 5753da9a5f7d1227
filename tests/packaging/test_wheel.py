import json
import os
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="module")
def unpacked(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    build = [sys.executable, "-m", "hatchling", "build", "--target", "wheel", "--directory", folder]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    with zipfile.ZipFile(next(folder.glob("*.whl"))) as wheel:
        wheel.extractall(folder / "site")
    return folder / "site"


def test_the_wheel_holds_every_source_template_and_table(unpacked):
    def files(root):
        paths = (path for path in root.rglob("*") if path.is_file() and path.suffix != ".pyc")
        return {path.relative_to(root) for path in paths if "dist-info" not in str(path)}

    source = files(ROOT / "service") | files(ROOT / "workers") | files(ROOT / "cli")
    assert files(unpacked) == source


def test_it_migrates_and_answers_outside_the_checkout(unpacked, tmp_path):
    def python(*args):
        environment = os.environ | {"PYTHONPATH": str(unpacked)}
        command = [sys.executable, *args]
        return subprocess.check_output(command, cwd=tmp_path, env=environment, text=True)

    assert python("-c", "import hullwatch; print(hullwatch.__file__)").startswith(str(unpacked))
    assert json.loads(python("-m", "hullwatch_cli", "status", "--json")) == {"ships": []}
