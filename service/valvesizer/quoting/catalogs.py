"""The catalogue that a service quotes from, and the currency of its prices."""

from valvesizer.errors import RefusalError, listed, quoted
from valvesizer.importing.catalog.loading import load_catalog
from valvesizer.inputs.catalog import currencies_of
from valvesizer.schemas.catalog import Catalog
from valvesizer.selection.generic import BUILT_IN
from valvesizer.settings import Settings
from valvesizer.vocabulary.currencies import currency_code, may_be_one_currency


def catalog_in_use(settings: Settings) -> Catalog:
    """Load the operator's file, or else return the built-in catalogue."""
    if not settings.catalog:
        return BUILT_IN
    return load_catalog(settings.catalog, settings.max_catalog_entries)


def resolve_currency(asked: str | None, catalog: Catalog) -> str | None:
    """Return the quotation's currency. No price is ever converted, so a second one is refused."""
    own = currencies_of(catalog.catalog)
    if len(own) > 1:
        fact = f"The catalogue has prices in {listed(map(quoted, own[:5]), 'and')}."
        raise RefusalError("inconsistent_input", fact, "/catalog", cure="Give them all in one.")
    asked = currency_code(asked) if asked else None
    if asked and own and not may_be_one_currency(asked, own[0]):
        fact = f"The catalogue's prices are in {quoted(own[0])}, and not in {quoted(asked)}."
        cure = "No price is converted. Leave the currency out, or send a catalogue in it."
        raise RefusalError("inconsistent_input", fact, "/currency", cure=cure)
    return asked or next(iter(own), None)
