"""Skipping where a system tool is missing, which CI does not allow, and quick seeded Hypothesis."""

import os
import shutil

import pytest
from hypothesis import HealthCheck, settings

pytest.register_assert_rewrite("books", "guile")
settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=150,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def pytest_configure(config):
    config.addinivalue_line("markers", "needs(*tools): skip unless these programs are installed")


def pytest_runtest_setup(item):
    for marker in item.iter_markers("needs"):
        for tool in marker.args:
            if shutil.which(tool) is None:
                give_up = pytest.fail if os.environ.get("TRMDOC_NO_SKIPS") else pytest.skip
                give_up(f"{tool} is not installed")
