import numpy as np
import pytest

from endogrowth.cge.blocks.nests import demand, pair_index, price_index
from endogrowth.cge.engine import stack, total
from endogrowth.cge.engine.dual import Dual

RNG = np.random.default_rng(1)
WEIGHTS = RNG.uniform(size=(4, 2))
SHARES = RNG.dirichlet(np.ones(4), size=3)
COLUMNS = SHARES / SHARES.sum(0) * [0, 1, 1, 1]  # the first nest is empty
MASK = RNG.uniform(size=(3, 4)) > 0.5

EXPRESSIONS = {
    "arithmetic": lambda x, y, z: (2 - x) * y / (z + x) - 1 / x + (-y),
    "constants on the left": lambda x, y, z: SHARES * x + SHARES / y - SHARES**z + (SHARES - x),
    "powers": lambda x, y, z: x**y + y**0.0 + x**2 + 2.0**z,
    "functions": lambda x, y, z: np.log(x) * np.exp(y) + np.log1p(z) * np.expm1(x) + np.sqrt(y),
    "sums": lambda x, y, z: total(x * y * z) + total(x * y, (-1, -2)) + total(z + SHARES),
    "sum over rows": lambda x, y, z: total(x * y + z, -2),
    "sum of nothing": lambda x, y, z: total(x[:, :0] * z) + z,
    "products": lambda x, y, z: (x * z) @ WEIGHTS + (y @ WEIGHTS[:, 0]),
    "new axes": lambda x, y, z: total(x[..., None] * y[..., None, :] * z[..., None], -2),
    "indexing": lambda x, y, z: (x * y)[..., [3, 3, 0]][1:] * (x + z)[0, 1] * (y * SHARES)[2, :3],
    "pairs of indices": lambda x, y, z: (x * y * z)[..., [0, 2], [1, 3]],
    "swapped axes": lambda x, y, z: (y * SHARES + x).swapaxes(-1, -2) * z,
    "choices": lambda x, y, z: np.where(MASK, x, y) + np.minimum(x, y) * np.maximum(1.0, z * x),
    "stacks": lambda x, y, z: total(stack(x * y, total(x)[..., None], 2.0, z) ** 2),
    "joins": lambda x, y, z: np.concatenate([x * z, SHARES, total(x * y)[..., None]], axis=-1),
    "pair": lambda x, y, z: pair_index(SHARES * 2 % 1, x, y, 2.5),
    "pair with a constant": lambda x, y, z: pair_index(MASK * SHARES, SHARES, y * z, -1.5),
    "nests down columns": lambda x, y, z: price_index(COLUMNS, x * z, np.arange(4.0), axis=-2),
    "moving shares": lambda x, y, z: price_index(x / total(x)[..., None], y, 0.4),
}
for sigma in (0.0, 1.0, 1 - 1e-16, 1 + 1e-9, 4.0, -2.0):
    EXPRESSIONS[f"nest {sigma!r}"] = lambda x, y, z, s=sigma: demand(
        z, price_index(SHARES, x * y, s), x * y, s
    )


@pytest.mark.parametrize("expression", EXPRESSIONS.values(), ids=list(EXPRESSIONS))
def test_derivatives_equal_differences(expression):
    point, numbers = RNG.uniform(0.5, 1.5, 17), np.arange(17, dtype=np.int32)

    def split(flat):
        return flat[:12].reshape(3, 4), flat[12:16], flat[16:].reshape(())

    result = expression(*map(Dual.variable, split(point), split(numbers)))
    exact = np.zeros((*result.shape, 17))
    for columns, slopes in result.terms:
        exact += ((columns[..., None] == numbers) * slopes[..., None]).sum(-2)
    steps = 1e-6 * np.eye(17)
    differences = [expression(*split(point + h)) - expression(*split(point - h)) for h in steps]
    np.testing.assert_allclose(result.value, expression(*split(point)), rtol=1e-14)
    np.testing.assert_allclose(exact, np.moveaxis(differences, 0, -1) / 2e-6, atol=1e-7)
