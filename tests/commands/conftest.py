from pipelines import finished, project

__all__ = ["finished", "project"]
