"""Bundled studies on stylised data."""
