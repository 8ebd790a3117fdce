"""The stages as a graph: caching, Prefect, and the life of its server."""
