"""The usual codes and names of accounts, as patterns for a label's unaccented letters and digits.

The names are those of English, French, Spanish, Portuguese, German and Chinese tables.
"""

from collections.abc import Mapping
from typing import Literal, TypeAlias

from ..country import FACTORS, TAXES
from .ledger import FileKind

Hint: TypeAlias = FileKind | Literal["factor", "indirect_tax", "subsidy"]
LEVIES = frozenset({*TAXES, "indirect_tax", "subsidy"})
SINGULAR: tuple[FileKind, ...] = ("government", "investment", "world")
"""The kinds of which the models have one account."""

_TAX = "(tax|taxes|tx|tls|sub)"
_LEVY = "(tax|subsid|subven|impuesto|impot|imposto|steuer|abgabe|droit|derecho|dut[yi]|税)"
_VALUE_ADDED = "(gross)?valueadded.*|va"
_CAPITAL_ACCOUNT = "(hh|gov|ent|ng|row).*"


def _named(codes: str, words: str) -> str:
    """One of the codes, or any label with one of the words in it."""
    return f"{codes}|.*({words}).*"


def _factor(codes: str, words: str) -> str:
    """Neither non-labour income nor a tax on labour is labour."""
    return f"(?!non(lab|wage)|tf|.*tax)({_named(codes, words)})"


def _levied_on(codes: str, words: str) -> str:
    """A tax's code, with its base before or after, or a name that speaks of a tax and its base."""
    return f"({codes}){_TAX}|{_TAX}({codes})|(?=.*{_LEVY}).*({words}).*"


PATTERNS: Mapping[Hint, str] = {
    "tariff": _levied_on("m|imp|t|trade", "(?<!productionand)import|einfuhr")
    + _named("|tar|t?trf|tm|tim|tmm.*|dd|dut(y|ies)", "tarif|custom|arancel|douan|aduan|zoll|关税"),
    "export_tax": _levied_on("e|x|exp", "export|ausfuhr|出口") + "|te|tix|tee.*",
    "sales_tax": _levied_on(
        "s|c|v|q|com|sal|vat|exc",
        "sale|product(?!i)|produit|produto|commodit|consum|venta|vente|valueadded|guter|增值|消费",
    )
    + _named("|gst|iva|tva|icms|tic?|tss[dm].*|vat.*", "excise"),
    "activity_tax": _levied_on(
        "a|p|act|pro?d",
        "activi|output|production(?!andimport)|produccion|producao|produktion|生产",
    )
    + "|tip",
    "factor_tax": _levied_on("f|l|k|fact?|lab|cap", "factor|labou?r|payroll|wage|capital|land")
    + _named(
        "|ssc?|css|cssoc.*|socsec|tiw|tik|tf(lab|la?nd|cap|nat|sk|unsk).*",
        "social(sec|contr)|cotisation|cotizacion",
    ),
    "direct_tax": _levied_on(
        "d|y|h|hh|dir|inc|ent", "(?<!in)dire[ck]?t|income|corp|revenu|renta|einkommen|所得"
    )
    + "|td|[pc]it",
    "indirect_tax": rf"(net)?(i|ind)?(tax|taxes|tx)|{_TAX}(i|ind)|idt|nit|tls"
    rf"|(?=.*{_LEVY}).*(indire|productionandimport|间接).*",
    "subsidy": _named("[acs]?sub|sub(com|act)", "subsid|subven"),
    "margin": _named(
        "trc[dem]?|trnc[dem]|trnsc[dem]?|trcost|ttm|tt|mar|marg[dem]?|mrg|transactions?.*",
        "marg[ie]n|marges",
    ),
    "labour": _factor(
        "f?(lab|lbr).*|flb.*|l|u?sk|unsk.*|skld|(trabajo|trabalho|travail|arbeit).*",
        "labou?r|skill|sklab|wage|salar|compensation|remunera|employee|worker|humancap|劳动",
    ),
    "land": _factor(
        "f?(land|lnd).*|.*land|f?natres.*|natrs|f?water|natlres|tierra|terr[ea]", "naturalres|土地"
    ),
    "capital": _factor(
        "f?cap.*|fcp.*|k|kd|kap|gos|gops|ebe|fliv(st)?|livestock",
        "[ck]apital|surplus|excedent|资本",
    ),
    "factor": f"fac|fact|(factor|facteur)(s|es)?|ld|{_VALUE_ADDED}",
    "relay": _VALUE_ADDED,
    "household": _named(
        r"hh.*|hoh\d*|h|hou|men|npish|priv|[ru]hh.*|[qd]\d\d?",
        "household|hogar|menage|familia|haushalt|居民",
    ),
    "enterprise": _named(
        r"ent|entr|ent\d|firms?|firmes?|corp|reghous|regionalhousehold",
        "enterprise|entreprise|corporation|empresa|societes|sociedades|unternehmen|企业"
        "|propertyincome|dividend|transfers$",
    ),
    "government": _named(
        "gov.{0,4}|gvt|govn?t|gob|etat|staat|apu|css|socialsecurity",
        "govern|gobierno|gouvernement|administra(tions|ciones)publi|政府",
    ),
    "investment": _named(
        "si|is|inv(?!ent|nt).*|g(ov)?inv?|sav.*|capacc.*|kap|acc|gfcf|fbcf|cgds|depry?"
        f"|cap{_CAPITAL_ACCOUNT}|(hh|gov|ent|row)cap",
        "invest|saving|ac?cumul|(capital|financial)acc|capitalformation|(compte|cuenta)decapital"
        "|epargne|ahorro|inversion|poupanca|depreciation|consumptionoffixed|discrepanc|储蓄|投资",
    ),
    "stocks": _named("[dv]?sto?c?ks?|invnt", "inventor|inventari|stock|existencias|estoque|存货"),
    "world": _named(
        "row.{0,3}|ext|rdm|rm|restof.*|(domestic|foreign)trade|.*pvst",
        "world|foreign|abroad|monde|mundo|exterior|welt|ausland|国外",
    ),
    "activity": "act|activit(y|ies|es?)|actividad(es)?",
    "commodity": "com|commodit(y|ies)",
}

NATIONAL_ACCOUNTS: Mapping[Hint, str] = {
    "labour": "d11?",
    "capital": "b2(a3)?[gn]?|b3[gn]?",
    "tariff": "d212",
    "sales_tax": "d21[14]?(x31)?|d31",
    "activity_tax": "d29(x39)?|d39",
    "direct_tax": "d5[19]?",
    "enterprise": "s1[12]|d4|d7",
    "government": r"s13\d*",
    "household": "s1[45m]",
    "world": "s2",
    "investment": "p5(1g?)?|b8[gn]?",
    "stocks": "p5[23m]",
}
"""The codes of the System of National Accounts, which other SAMs use for sectors and deciles."""


def role_of(hint: Hint) -> str:
    """The flows tell a factor from a tax, but not one factor or tax from another."""
    if hint in FACTORS:
        return "factor"
    return "tax" if hint in LEVIES else hint
