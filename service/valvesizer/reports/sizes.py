"""A valve's nominal size, as a document names it."""

from fractions import Fraction

from valvesizer.errors import RefusalError
from valvesizer.inputs.output_units import SYSTEMS
from valvesizer.inputs.reader import as_text
from valvesizer.selection.criteria import Needs
from valvesizer.units.nominal import parse_nominal


def printed_size(size: str | None, needs: Needs) -> str | None:
    """The catalogue's name for it; then the enquiry's, where that is in the other system."""
    try:
        nominal = parse_nominal(size) if size else None
    except RefusalError:
        return size
    if size is None or nominal is None or nominal.nps is None:
        return size
    whole, part = divmod(Fraction(nominal.nps).limit_denominator(25), 1)
    nps, dn = " ".join(map(str, filter(None, ("NPS", whole, part)))), f"DN{nominal.dn}"
    own = nps if "NPS" in size.upper() else dn if "DN" in size.upper() else size
    asked = nps if _is_in_inches(needs) else dn
    return f"{own} ({asked})" if own in (nps, dn) and own != asked else own


def _is_in_inches(needs: Needs) -> bool:
    """By the line's size, since a metric plant often has NPS pipe; or else by the duty's units."""
    piping = needs.request.piping
    pipe = piping and (piping.inlet_diameter or piping.outlet_diameter)
    named = as_text(pipe).upper() if pipe else ""
    if "NPS" in named or "DN" in named:
        return "NPS" in named
    return needs.cases[0].output.system is SYSTEMS["us"]
