"""The closure and market structure of the trade model. Its elasticities are the database's."""

from typing import Annotated, Literal, TypeAlias

from pydantic import BeforeValidator

from ....data.options import Elasticities, Fractions, Names, Section, option


def _mobility(value: object) -> object:
    is_elasticity = isinstance(value, int | float) and not isinstance(value, bool) and value >= 0
    if value != "mobile" and not is_elasticity:
        raise ValueError('must be an elasticity of transformation of at least 0, or "mobile"')
    return value


Mobility: TypeAlias = Annotated[float | Literal["mobile"], BeforeValidator(_mobility)]


class Options(Section):
    investment: Literal["equal_returns", "fixed_shares"] | None = option(
        None,
        "`equal_returns`: expected returns move together (RORDELTA = 1). `fixed_shares`: net "
        "investment does (RORDELTA = 0). The database's rule if absent.",
        "data",
    )
    fixed_trade_balance: Names = option(
        (), "Regions whose saving shifts to hold their trade balance; never all of them.", "assumed"
    )
    trade_balance_over: Literal["world_income", "own_income"] = option(
        "world_income", "What a fixed trade balance keeps its ratio to (GTAP version 7).", "paper"
    )
    factor_mobility: dict[str, Mobility] | None = option(
        None,
        'By factor, in place of the database\'s: "mobile", or an elasticity of transformation '
        "between sectors, where 0 ties the factor to its sector.",
        "data",
    )
    split: Literal["capital", "fitted"] = option(
        "capital",
        "With estimates, where knowledge's income comes from. `capital`: from capital's alone. "
        "`fitted`: labour's and capital's are divided again by the fitted shares, as Lakatos does.",
        "assumed",
    )
    knowledge_mobility: Mobility = option(
        1.0,
        'Elasticity of transformation of knowledge between sectors, as for land, or "mobile".',
        "assumed",
    )
    monopolistic: Names = option((), "Sectors under monopolistic competition.", "assumed")
    fixed_cost: Literal["value_added", "knowledge"] = option(
        "value_added",
        "What a firm's fixed cost buys: the sector's bundle of `value_added` (Lakatos's appendix "
        "and Table 4), or `knowledge` alone (that paper's eq. 13).",
        "paper",
    )
    variety_elasticity: Elasticities | None = option(
        None,
        "Elasticity of substitution among varieties, by sector; its inverse is the share of fixed "
        "costs. If absent, fixed costs equal the payments to knowledge.",
        "data",
    )
    love_of_variety: Fractions | None = option(
        None,
        "Elasticity of a good's worth to the number of its varieties, by sector. If absent, "
        "1 / (variety_elasticity - 1), as in Dixit and Stiglitz (1977).",
        "paper",
    )
    capital: str | None = option(None, "The factor that is capital; found by its name if absent.")
    labour: Names | None = option(None, "The factors that are labour; found by name if absent.")
