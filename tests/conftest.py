"""Skipping where a system tool is missing, which CI does not allow, and quick seeded Hypothesis."""

import os
import shutil

import pytest
from hypothesis import HealthCheck, settings

from trmdoc.views.figures.converting import fonts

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
    config.addinivalue_line("markers", "needs_font(family): skip unless it is installed")


def pytest_runtest_setup(item):
    missing = [t for m in item.iter_markers("needs") for t in m.args if shutil.which(t) is None]
    missing += [
        m.args[0] for m in item.iter_markers("needs_font") if m.args[0] not in fonts().families()
    ]
    if missing:
        give_up = pytest.fail if os.environ.get("TRMDOC_NO_SKIPS") else pytest.skip
        give_up(f"{missing[0]} is not installed")
