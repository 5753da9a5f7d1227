"""What holds for the source as a whole."""

import ast
import re
import sys
import tomllib
from collections import Counter
from importlib.metadata import packages_distributions
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="module")
def modules():
    paths = (path for top in ("service", "workers", "cli") for path in (ROOT / top).rglob("*.py"))
    return [ast.parse(path.read_text(encoding="utf-8")) for path in paths]


def normalised(requirement):
    return re.sub(r"[-_.]+", "-", re.match(r"[\w.-]+", requirement)[0]).lower()


def test_every_package_that_is_imported_is_declared(modules):
    imported = set()
    for node in (node for module in modules for node in ast.walk(module)):
        if isinstance(node, ast.Import):
            imported |= {alias.name.partition(".")[0] for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            imported.add(node.module.partition(".")[0])
    foreign = {name for name in imported - sys.stdlib_module_names if "hullwatch" not in name}
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    declared, providers = set(map(normalised, project["dependencies"])), packages_distributions()
    assert "numpy" in foreign
    assert [name for name in foreign if declared.isdisjoint(map(normalised, providers[name]))] == []


def test_no_two_public_classes_share_a_name(modules):
    classes = (node for module in modules for node in module.body if isinstance(node, ast.ClassDef))
    names = Counter(node.name for node in classes if not node.name.startswith("_"))
    assert [name for name, count in names.items() if count > 1] == []
