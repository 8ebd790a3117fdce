"""The keys of `[economy]` that concern one country's accounts."""

from typing import Literal, Self

from pydantic import model_validator

from ..options import File, Section, option

_BALANCE_LIMIT = 0.25


class Split(Section):
    """A new sector, carved out of another."""

    source: str = option(..., "The sector, or a SAM's activity, to carve from", alias="from")
    into: str = option(..., "The new sector's label", min_length=1)
    share: float = option(..., "Its share of that sector's output and costs", gt=0, lt=1)
    traded: bool = option(
        True, "False leaves all trade with the old sector; firms and government buy the new one"
    )


class CountryFiles(Section):
    file: File = option(..., "A SAM, an input-output or world table, or a folder of HAR files")
    sheet: str | None = option(None, "The workbook's sheet, if it cannot be found")
    accounts: File | None = option(
        None, "Two columns, account and kind, for any of a SAM's accounts"
    )
    balance: bool = option(False, "Close gaps beyond rounding, keeping zeros and signs")
    balance_limit: float = option(
        _BALANCE_LIMIT,
        "How far balancing may move an account's cells, as a share of it",
        "assumed",
        gt=0,
    )
    negative_capital: Literal["refuse", "subsidy"] = option(
        "refuse", "Refuse negative capital income, or book it as an activity subsidy"
    )
    imports: File | None = option(
        None, "Imports by user: Eurostat's second workbook, or a SAM's commodities by their buyers"
    )
    split: tuple[Split, ...] = option((), "Sectors to carve out of others, before the map")
    sectors: File | None = option(None, "Two columns, code and aggregate")

    @model_validator(mode="after")
    def _limit_needs_balance(self) -> Self:
        if not self.balance and self.balance_limit != _BALANCE_LIMIT:
            raise ValueError("balance_limit has no effect without balance = true. Add that key")
        return self
