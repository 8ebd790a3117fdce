"""Helpers for every test."""

from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
SHARED = ROOT.parent / "shared"


def shared(name):
    """A file of outside data, or a skip where the folder beside the repository is absent."""
    if not SHARED.is_dir():
        pytest.skip("the outside data in ../shared are absent")
    return SHARED / name
