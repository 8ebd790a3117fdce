"""The equations of Diao, Rattsø and Stokke (2002), numbered as there; "app." is their appendix.

Prices and quantities are ratios to the base year, and world prices are the numeraire. Quantities
are also divided by the trend, which is the labour force times the know-how of a leading sector, so
they are constant on a balanced path of any growth rate. A stock is dated at the end of its year:
production uses `v.last.capital`.
"""

import numpy as np

from ....data.arrays import Array, divide, shares
from ...blocks.households import LinearExpenditure
from ...blocks.nests import pair_index
from ...engine import Variables, complementary, stack, total
from .parameters import Structure

# Production


def efficiency(v: Variables, p: Structure) -> Array:
    """Labour-augmenting productivity, A: what the sector has learnt, times any shock to it."""
    return v.last.know_how * v.productivity


def labour_cost(v: Variables, p: Structure) -> Array:
    """The wage of an efficiency unit (eq. 8)."""
    return v.wage[..., None] / v.efficiency


def asset_cost(v: Variables, p: Structure) -> Array:
    """The Cobb-Douglas rental of land and both kinds of capital (eqs. 6 and 7)."""
    capital = np.log(v.rental) @ divide(p.base.capital_income.T, p.base.asset_income)
    return np.exp(capital + np.log(v.land_rent) * divide(p.base.land_rent, p.base.asset_income))


def value_added_price(v: Variables, p: Structure) -> Array:
    """The unit cost of the factors: Cobb-Douglas at an elasticity of one (eqs. 6 and 7)."""
    labour_share = divide(p.base.wages, p.base.value_added)
    return pair_index(labour_share, v.labour_cost, v.asset_cost, p.factor_substitution)


def zero_profit(v: Variables, p: Structure) -> Array:
    """The price of output, less tax, pays for the factors and for fixed inputs (app.)."""
    costs = p.base.value_added * v.value_added_price + total(p.base.inputs * v.input_price, -2)
    return costs / p.base.output / v.output_price - (1 - v.activity_tax)


def employment(v: Variables, p: Structure) -> Array:
    """Each sector's demand for labour (app.)."""
    return v.output * (v.value_added_price / v.labour_cost) ** p.factor_substitution / v.efficiency


def asset_income(v: Variables, p: Structure) -> Array:
    """What each sector pays for land and capital (app.)."""
    return v.output * v.asset_cost * (v.value_added_price / v.asset_cost) ** p.factor_substitution


def capital_use(v: Variables, p: Structure) -> Array:
    """Each sector's demand for each kind of capital (app.)."""
    return v.asset_income[..., None] / v.rental[..., None, :]


def value_added(v: Variables, p: Structure) -> Array:
    """Each sector's factor income, as a share of the base year's total."""
    return p.base.value_added * v.value_added_price * v.output


def factor_income(v: Variables, p: Structure) -> Array:
    """GDP at factor cost (app.)."""
    return total(v.value_added)


# Trade


def landed_price(v: Variables, p: Structure) -> Array:
    """Buyers pay the world price and the tariff (app.)."""
    return v.import_price * (1 + v.tariff) / (1 + p.base.tariff)


def input_price(v: Variables, p: Structure) -> Array:
    """The Armington price of each good to each sector (app.)."""
    imported = divide(p.base.imported_inputs, p.base.inputs)
    prices = v.landed_price[..., None], v.home_price[..., None]
    return pair_index(imported, *prices, p.input_armington[:, None])


def home_inputs(v: Variables, p: Structure) -> Array:
    """Each sector's use of each home good (app.)."""
    relative = v.input_price / v.home_price[..., None]
    return v.output[..., None, :] * relative ** p.input_armington[:, None]


def imported_inputs(v: Variables, p: Structure) -> Array:
    """Each sector's use of each imported good (app.)."""
    relative = v.input_price / v.landed_price[..., None]
    return v.output[..., None, :] * relative ** p.input_armington[:, None]


def output_price(v: Variables, p: Structure) -> Array:
    """The CET price of exports and home sales (app., with its exponents corrected)."""
    exported = p.base.exports / p.base.output
    return pair_index(exported, v.export_price, v.home_price, -p.transformation)


def exports(v: Variables, p: Structure) -> Array:
    """Exports, at the base year's prices (app.)."""
    return p.base.exports * v.output * (v.export_price / v.output_price) ** p.transformation


def home_sales(v: Variables, p: Structure) -> Array:
    """Supply to the home market, at the base year's prices (app.)."""
    return p.base.home_sales * v.output * (v.home_price / v.output_price) ** p.transformation


def imports(v: Variables, p: Structure) -> Array:
    """Imports for production, consumption and investment, at the base year's world prices."""
    inputs = total(p.base.imported_inputs * v.imported_inputs)
    consumed = v.consumption * (v.consumer_price / v.landed_price) ** p.consumer_armington
    invested = (v.investment * v.investment_price)[..., 1:] / v.landed_price
    final = p.consumed_imports * consumed + p.base.imported_investment * invested
    return (inputs + final) / (1 + p.base.tariff)


def trade_deficit(v: Variables, p: Structure) -> Array:
    """Foreign saving, FSAV (app.)."""
    return total(v.import_price * v.imports - v.export_price * v.exports)


def openness(v: Variables, p: Structure) -> Array:
    """The mean of exports and imports over GDP (eq. 4)."""
    trade = total(v.import_price * v.imports + v.export_price * v.exports)
    return trade / 2 / v.factor_income


def interest(v: Variables, p: Structure) -> Array:
    """The rate from last year to this one rises with openness (eq. 4)."""
    return v.base_interest * (v.openness / p.base.openness) ** p.feedback.interest_elasticity


def foreign_debt(v: Variables, p: Structure) -> Array:
    """Debt grows by its interest and the trade deficit (app.)."""
    return (1 + v.interest) * v.last.debt + v.trade_deficit - v.trend_growth * v.debt


# The household


def consumer_price(v: Variables, p: Structure) -> Array:
    """The Armington price of each good to the household (app.)."""
    return pair_index(p.consumed_imports, v.landed_price, v.home_price, p.consumer_armington)


def cost_of_living(v: Variables, p: Structure) -> Array:
    """The price of consumption above the minimum, PQ (app.)."""
    return np.exp(np.log(v.consumer_price) @ p.marginal_shares)


def consumption(v: Variables, p: Structure) -> Array:
    """Stone-Geary demand: a fixed minimum, and fixed shares of what is left (app.)."""
    household = LinearExpenditure(
        p.minimum * (v.needs / v.last.trend)[..., None], p.marginal_shares
    )
    return household.demand(p.discretionary.sum() * v.cost_of_living * v.utility, v.consumer_price)


def euler(v: Variables, p: Structure) -> Array:
    """Consumption grows with the real rate of interest (eq. 12, with prices and next year's r)."""
    growth = v.trend_growth * v.next.utility / v.utility
    real_return = (1 + v.next.interest) * v.cost_of_living / v.next.cost_of_living
    return growth**p.options.smoothing * (1 + p.options.time_preference) / real_return - 1


def steady_debt(v: Variables, p: Structure) -> Array:
    """In the last year, debt grows with the economy (eq. 18)."""
    return (v.growth - 1 - v.interest) * v.last.debt - v.trade_deficit


def budget_gap(v: Variables, p: Structure) -> Array:
    """Outlay against income and borrowing (app.). Never imposed: it holds by Walras' law."""
    consumed = total(v.consumer_price * v.consumption)
    rents = (v.land_rent * v.land) @ p.base.land_rent
    rentals = (v.rental * v.last.capital) @ total(p.base.capital_income, 0)
    factors = v.wage * v.labour_supply * total(p.base.wages) + rents + rentals
    tariffs = total(v.tariff * v.import_price * v.imports)
    taxes = tariffs + (v.activity_tax * v.output_price * v.output) @ p.base.output
    return (consumed + v.investment_outlay) / (factors + taxes + v.trade_deficit) - 1


# Investment, with the two kinds of capital along the last axis


def investment(v: Variables, p: Structure) -> Array:
    """New capital, of which the `investment_rate` is a share of the stock."""
    return v.investment_rate * v.last.capital / p.options.investment_rate


def investment_price(v: Variables, p: Structure) -> Array:
    """Domestic capital is made of home goods and imported capital of imports (app.)."""
    home = np.log(v.home_price) @ shares(p.base.home_investment)
    return np.exp(stack(home, np.log(v.landed_price) @ shares(p.base.imported_investment)))


def installation_price(v: Variables, p: Structure) -> Array:
    """The price of the nontradable goods that adjustment uses up."""
    return v.home_price @ shares(p.base.installation)


def installation(v: Variables, p: Structure) -> Array:
    """The quantity of those goods, at the base year's prices (eq. 13)."""
    return p.adjustment_cost * (v.investment_rate**2 * v.last.capital) @ p.capital


def investment_outlay(v: Variables, p: Structure) -> Array:
    """Spending on new capital and on installing it, SAV (app.)."""
    goods = (v.investment_price * v.investment) @ p.base.investment
    return goods + v.installation_price * v.installation


def investment_choice(v: Variables, p: Structure) -> Array:
    """Capital is built until it costs what it is worth (eq. 14), and never taken apart."""
    installing = 2 * p.adjustment_cost * v.installation_price[..., None] * v.investment_rate
    return complementary(v.investment_rate, (v.investment_price + installing) / v.capital_value - 1)


def capital_payoff(v: Variables, p: Structure) -> Array:
    """A unit of capital earns its rental, eases adjustment, and wears (eq. 15)."""
    eased = p.adjustment_cost * v.installation_price[..., None] * v.investment_rate**2
    left = (1 - p.options.depreciation) * v.capital_value
    return p.options.capital_return * v.rental + eased + left


def no_arbitrage(v: Variables, p: Structure) -> Array:
    """Capital pays as well as a loan (eq. 15)."""
    return v.next.capital_payoff / ((1 + v.next.interest[..., None]) * v.capital_value) - 1


def steady_investment(v: Variables, p: Structure) -> Array:
    """In the last year, capital grows with the economy (eqs. 16 and 17)."""
    return v.investment_rate - (p.options.depreciation + v.growth[..., None] - 1)


def accumulation(v: Variables, p: Structure) -> Array:
    """Investment adds to the stock, which wears (app.)."""
    stock = (1 - p.options.depreciation + v.investment_rate) * v.last.capital
    return stock / (v.trend_growth[..., None] * v.capital) - 1


# Productivity


def spillover(v: Variables, p: Structure) -> Array:
    """The intermediate goods that carry ideas to each sector (eqs. 1 and 2).

    A leading sector learns from all its imported inputs. Another learns from its deliveries to the
    leading sectors, and from its own imports of their kind of goods.
    """
    imported = total(p.learning.from_imports.T * v.imported_inputs, -2)
    own = imported + total(p.learning.from_deliveries * v.home_inputs)
    leaders = imported @ shares(p.base.imported_inputs.sum(0) * p.learning.leading)
    return np.where(p.learning.unlinked, leaders[..., None], own)


def progress(v: Variables, p: Structure) -> Array:
    """Spillovers and imported capital per worker speed progress; its level slows it (eqs. 1, 2)."""
    if not p.options.endogenous_productivity:
        return p.options.technical_progress * v.learning
    own = p.feedback.spillovers_per == "own_worker"
    workers = v.efficiency * (v.employment if own else v.labour_supply[..., None])
    inputs = (v.spillover / workers) ** p.learning.input_elasticity
    machines = (v.capital_use[..., 1] / workers) ** p.learning.capital_elasticity
    return p.options.technical_progress * v.learning * inputs * machines


def growth(v: Variables, p: Structure) -> Array:
    """One plus the growth of effective labour, with sectors weighed by value added (eq. 3)."""
    return (1 + total(v.value_added * v.progress) / v.factor_income) * (1 + p.options.labour_growth)


def trend_growth(v: Variables, p: Structure) -> Array:
    """One plus the growth of the trend."""
    return (1 + v.progress[..., p.learning.pacemaker]) * (1 + p.options.labour_growth)


def learning_by_exporting(v: Variables, p: Structure) -> Array:
    """Progress adds to know-how, which is measured against the trend."""
    pace = 1 + v.progress[..., p.learning.pacemaker, None]
    return v.last.know_how * (1 + v.progress) / (pace * v.know_how) - 1


def trend_level(v: Variables, p: Structure) -> Array:
    """The trend, relative to one that grows at the benchmark's rate."""
    return v.last.trend * v.trend_growth / (p.options.growth * v.trend) - 1


# Markets


def goods_market(v: Variables, p: Structure) -> Array:
    """Home goods go to production, consumption, domestic capital and adjustment (app.)."""
    inputs = total(p.base.home_inputs * v.home_inputs)
    consumed = v.consumption * (v.consumer_price / v.home_price) ** p.consumer_armington
    invested = (v.investment * v.investment_price)[..., :1] / v.home_price
    installing = v.installation[..., None] * shares(p.base.installation)
    final = (1 - p.consumed_imports) * consumed + p.base.home_investment * invested + installing
    return (inputs + final) / v.home_sales - 1


def labour_market(v: Variables, p: Structure) -> Array:
    """Labour is mobile and fully employed (app.)."""
    return v.employment @ shares(p.base.wages) / v.labour_supply - 1


def land(v: Variables, p: Structure) -> Array:
    """Land-augmenting progress keeps land in step with effective labour (eq. 9, app.)."""
    return v.efficiency * v.labour_supply[..., None]


def land_market(v: Variables, p: Structure) -> Array:
    """Each sector's land is fully used (app.)."""
    return v.asset_income / v.land_rent / v.land - 1


def capital_market(v: Variables, p: Structure) -> Array:
    """Both kinds of capital are mobile and fully used (app.)."""
    return total(shares(p.base.capital_income, 0) * v.capital_use, -2) / v.last.capital - 1
