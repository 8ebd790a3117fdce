"""Bundled studies on stylised data."""

from pathlib import Path

DEFAULT_EXAMPLE = "national"
FOLDER = Path(__file__).parent


def example_names() -> list[str]:
    return sorted(path.stem for path in FOLDER.glob("*.toml"))


def example_path(name: str) -> Path:
    return FOLDER / f"{name}.toml"
