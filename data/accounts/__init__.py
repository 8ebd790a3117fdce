"""From a published matrix to accounts that a model can take."""
