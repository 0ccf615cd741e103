"""Which column holds the selling price. A cost is never one, and where it is unclear none is."""

import re

from valvesizer.errors import quoted
from valvesizer.importing.catalog.fields.headers import header_of
from valvesizer.importing.catalog.layouts.cells import at
from valvesizer.importing.catalog.layouts.column import ATTRIBUTE, Column
from valvesizer.importing.catalog.layouts.sheet_layout import CatalogTable
from valvesizer.importing.catalog.report import Report
from valvesizer.vocabulary.currencies import CURRENCY, currency_in
from valvesizer.vocabulary.matching import Words

PRICE, ABOUT_PRICE = Words("price_list", "price"), Words("price_list", "about_price")

_COST, _SELLING = Words("price_list", "cost"), Words("price_list", "selling")
_BARE_PRICE = Words("price_list", "bare_price", "selling")
_YEAR = re.compile(r"\b20\d\d\b")
_OF_A_SURCHARGE = re.compile(r"(?i)\b(?:extra|additional|no|freight|shipping|at|low)\W+costs?\b")


def is_cost(text: str) -> bool:
    return _COST.is_in(text)


def resolve_prices(table: CatalogTable, columns: list[Column], report: Report) -> None:
    """Leave at most one column as the price, and say why where there was a choice."""
    costs = [each for each in columns if is_cost(each.text)]
    headed = [each for each in columns if each.field == "price" and each not in costs]
    likely = [each for each in columns if each not in costs and _may_be_price(table, each)]
    selling = [each for each in (*headed, *likely) if _is_selling_price(table, each)]
    title = None if selling else _title_of_costs(table)
    for each in columns:
        each.field = ATTRIBUTE if each.field == "price" else each.field
    if title is not None and (headed or likely):
        detail = "says that the prices are costs, and none is quoted. Add a column Sales price."
        report.remark(table.place, f"{quoted(title)} {detail}")
        return
    sure = [each for each in likely if len(likely) == 1 and _is_price(table, each)]
    price = next(iter(selling if len(selling) == 1 else headed or sure), None)
    others = [each for each in (*headed, *likely, *costs) if each is not price]
    if price is not None:
        price.field = "price"
        price.unit = price.unit if price in headed else currency_in(price.text)
    if price is not None and others:
        named = f"{quoted(price.text)}, and not {quoted(others[0].text)}"
        report.remark(table.place, f"The price is {named}.")
    elif others:
        kind = "an attribute" if likely else "a cost, and is never quoted"
        report.remark(
            table.place, f"{quoted(others[0].text)} is {kind}. Head one column just Price."
        )


def _title_of_costs(table: CatalogTable) -> str | None:
    """Find a title, or the sheet's name, such as "Purchase prices 2026"."""
    titles = (
        *(line.text for line in table.above if sum(map(bool, line.cells)) < 3),
        table.place.sheet,
    )
    for title in titles:
        text = _OF_A_SURCHARGE.sub(" ", title[:200]).lower().replace("supplier", "")
        is_short = len(text.split()) <= 8 or PRICE.is_in(text)
        if is_cost(text) and is_short and not _SELLING.is_in(text) and "dealer" not in text:
            return title
    return None


def _may_be_price(table: CatalogTable, column: Column) -> bool:
    return (
        column.field == ATTRIBUTE
        and table.field_at(column.index) != ATTRIBUTE  # shared by several trims
        and not ABOUT_PRICE.is_all(column.text)
        and (PRICE.is_in(column.text) or _is_bare_price(table, column))
    )


def _is_selling_price(table: CatalogTable, column: Column) -> bool:
    """Say whether a header says so and no more: "Sales price" does, "Old sales price" does not."""
    rest = _SELLING.removed_from(CURRENCY.sub("", _YEAR.sub("", column.text)))
    is_plain = not re.sub(r"\bour\b|[\W_]", "", PRICE.removed_from(rest))
    return _SELLING.is_in(column.text) and (is_plain or _is_price(table, column))


def _is_price(table: CatalogTable, column: Column) -> bool:
    return header_of(_YEAR.sub("", column.text)).field == "price" or _is_bare_price(table, column)


def _is_bare_price(table: CatalogTable, column: Column) -> bool:
    """Say whether a header such as "Net" is a price. Only a currency tells it from a weight."""
    if CURRENCY.fullmatch(column.text):
        return True
    texts = (column.text, *(at(row.cells, column.index) for row in table.rows))
    return _BARE_PRICE.is_all(CURRENCY.sub("", column.text)) and any(map(CURRENCY.search, texts))
