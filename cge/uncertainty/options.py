"""The `[uncertainty]` section of a study."""

from ...data.options import Section, option


class UncertaintyOptions(Section):
    draws: int = option(200, "How many sets of parameters to draw.", ge=2, le=100_000)
    seed: int = option(0, "The seed of the draws.", ge=0)
    estimates: bool = option(True, "Draw the estimates from their covariance.")
    level: float = option(0.95, "The probability that an interval covers.", gt=0, lt=1)
