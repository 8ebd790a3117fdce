"""One thin module a stage: read tables, call the science, write tables."""
