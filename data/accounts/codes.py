"""What the usual account codes suggest. A code is a hint; the flows have the last word."""

import re
from collections.abc import Mapping
from typing import Literal, TypeAlias

from ..labels import fold
from .ledger import FileKind

Hint: TypeAlias = FileKind | Literal["indirect_tax", "subsidy"]

_TAX = "(tax|taxes|tx)"
_PATTERNS: Mapping[Hint, str] = {
    "tariff": rf"(m|imp|import|imports|t|trade|customs?){_TAX}|{_TAX}(m|imp|imports?|onimports)"
    r"|tar|t?trf|tm|tim|.*(tariff?|import(dut|tax)|custom|arancel).*|dut(y|ies)",
    "export_tax": rf"(e|x|exp|exports?){_TAX}|{_TAX}(e|x|exp|exports?|onexports)|te|tix"
    r"|export(dut|subs).*",
    "sales_tax": rf"(s|c|v|com|sales?|vat|products?|commodity|consumption){_TAX}|gst|iva|tva|tic?"
    rf"|{_TAX}(s|c|com|sales?|vat|(on)?products?|exc)|vat.*|.*excise.*|.*(taxes|subsidies)onproducts",
    "activity_tax": rf"(a|p|act|activity|prod|production|output){_TAX}|tip"
    rf"|{_TAX}(a|act|prod)|.*tax(es)?.*onproduction",
    "factor_tax": rf"(f|l|k|fac|factors?|lab|labou?r|cap|payroll){_TAX}|{_TAX}(f|fac|lab|cap)"
    r"|ssc?|socsec|social(sec|contr).*|tiw|tik",
    "direct_tax": rf"(d|y|h|dir|direct|inc|income|corp|corporate){_TAX}|td|[pc]it"
    rf"|{_TAX}(d|y|dir|inc|onincome)",
    "indirect_tax": rf"(net)?(i|ind|indirect)?{_TAX}|{_TAX}(i|ind)|idt|nit",
    "subsidy": r"[acs]?sub|.*subsid.*",
    "margin": r"trc[dem]?|trnc[dem]|trnsc[dem]?|ttm|tt|mar|marg|mrg|.*margin.*|transactions?.*",
    "labour": r"f?(lab|lbr).*|.*(labou?r|skill|wage|compensation|employee|worker).*|l|u?sk|unsk"
    r"|.*sklab|trabajo.*|travail.*",
    "land": r"f?(land|lnd).*|.*land|f?natres.*|naturalres.*|tierra|terre",
    "capital": r"f?cap.*|.*(capital|surplus).*|k|kap|gos|gops|fliv|livestock",
    "household": r"hh.*|hoh|h|hou|.*household.*|npish|hogar.*|m[eé]nage.*|[ru]hh.*|[qd]\d\d?",
    "enterprise": r"ent|entr|ent\d|enterprise.*|firms?|.*corporations?|corp|empresas?|entreprises?",
    "government": r"gov.{0,4}|gvt|govn?t|.*government.*|gob|gobierno|[eé]tat",
    "investment": r"si|is|inv|invest.*|sav.*|capacc.*|capitalacc.*|kap|acc|accum.*|gfcf",
    "stocks": r"[dv]?sto?c?ks?|.*(inventor|stock).*",
    "world": r"row.{0,3}|ext|rdm|.*(world|foreign|abroad).*",
}
_COMPILED = {hint: re.compile(pattern) for hint, pattern in _PATTERNS.items()}
_TRADE_AFFIX = re.compile(
    r"^(imports?|imported|exports?|domestic|imp|exp|dom|com|[cdeimx])[\W_]*"
    r"|[\W_]+(imports?|imported|exports?|domestic|imp|exp|dom|[cdemx])$"
)


def hints(code: str) -> tuple[Hint, ...]:
    """The kinds that a code commonly stands for, the likeliest first."""
    bare = re.sub(r"[\W_]", "", fold(code))[:80]
    return tuple(hint for hint, pattern in _COMPILED.items() if pattern.fullmatch(bare))


def stems(code: str) -> set[str]:
    """The code, and what is left of it without a mark of origin such as `imp_` or `_dom`."""
    whole = fold(code)
    cuts = (whole[: mark.start()] + whole[mark.end() :] for mark in _TRADE_AFFIX.finditer(whole))
    return {whole, *cuts} - {""}
