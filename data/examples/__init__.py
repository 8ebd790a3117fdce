"""Bundled studies on stylised data."""

from pathlib import Path

DEFAULT_EXAMPLE = "national"
FOLDER = Path(__file__).resolve().parent  # an editable install links to the files


def example_names() -> list[str]:
    return sorted(path.stem for path in FOLDER.glob("*.toml"))


def example_path(name: str) -> Path:
    return FOLDER / f"{name}.toml"


def comparison_names() -> list[str]:
    """The bundled folders of studies, which `endogrowth compare` runs together."""
    return sorted({path.parent.name for path in FOLDER.glob("*/*.toml")})
