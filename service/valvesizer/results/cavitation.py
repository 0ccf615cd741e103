"""The checks on a liquid's cavitation and flashing, in one stage or in several."""

from valvesizer.codes import Severity
from valvesizer.results.findings import Assessment, Finding
from valvesizer.sizing import checks, stages
from valvesizer.sizing.factors import liquid_choked_drop
from valvesizer.sizing.model import Solution
from valvesizer.sizing.stages import CHOKED_STAGE_SIGMA, STAGE_SIGMA
from valvesizer.sizing.styles import DRILLED_CAGE, MULTIPATH, STYLES
from valvesizer.sizing.travel import ROUNDING
from valvesizer.units.lookup import CV_PER_KV

_DAMAGING_CAVITATION = 0.6  # of the choked drop
_BLIND_DROP, _VOLATILE = 10e5, 2e5  # Pa: past either, a liquid often cavitates or flashes


def check_cavitation(point: Assessment) -> None:
    solution, inlet, found = point.solution, point.duty.inlet, point.findings
    drop, choked_drop = solution.conditions.drop, solution.capacity.choked_drop
    if inlet is None or choked_drop is None:
        boiling = solution.conditions.medium.vapor_pressure
        if inlet is None and (drop > _BLIND_DROP or boiling > _VOLATILE):
            found.append(Finding("choking_unchecked", "caution"))
        return
    stated, trim = point.installation.stated, solution.trim
    xfz = stated.xfz or checks.typical_xfz(trim.kv * CV_PER_KV, trim.fl, trim.fd)
    state, sigma = checks.cavitation(solution, inlet, xfz)
    is_known = point.duty.fluid.vapor_pressure is not None  # it is otherwise 0, the best case
    if is_known:
        point.xfz, point.cavitation, point.sigma = xfz, state, sigma
    if is_known and state == "flashing":
        add_flashing(point)
    elif point.installation.stages > 1:
        _check_stages(point, inlet, sigma, xfz)
    elif is_known:
        _check_one_stage(point, inlet, sigma, _DAMAGING_CAVITATION * choked_drop)
    elif solution.choked:
        found.append(_choked(solution, inlet))
    elif state != "none" and drop > _DAMAGING_CAVITATION * choked_drop:
        found.append(Finding("cavitation_unchecked", "caution"))
    if is_known and stated.sigma_limit is not None and sigma < stated.sigma_limit:
        found.append(Finding("sigma_below_limit", "critical", sigma, stated.sigma_limit))


def add_flashing(point: Assessment) -> None:
    point.flashes, point.outlet_is_unknown = True, point.outlet is None
    point.findings.append(Finding("flashing", "caution"))


def _check_one_stage(point: Assessment, inlet: float, sigma: float, damaging: float) -> None:
    conditions, stated, found = point.solution.conditions, point.installation.stated, point.findings
    drop = conditions.drop
    if point.cavitation == "incipient":
        # Where the maker gives a limit, that says when cavitation does damage.
        severity: Severity = "caution" if drop > damaging and not stated.sigma_limit else "info"
        found.append(Finding("cavitation_incipient", severity, drop, damaging))
    elif point.cavitation == "choked":
        found.append(_choked(point.solution, inlet))
    if sigma < STAGE_SIGMA * (1 - ROUNDING):
        point.stages = checks.stages(inlet, inlet - drop, conditions.medium.vapor_pressure)
        is_guess = stated.style == DRILLED_CAGE and not (stated.xfz or stated.sigma_limit)
        if is_guess and point.cavitation == "none":
            found.append(Finding("cavitation_unchecked", "caution", sigma, STAGE_SIGMA))


def _check_stages(point: Assessment, inlet: float, sigma: float, xfz: float) -> None:
    """Judge a multistage trim by its worst stage, or by the maker's limit."""
    solution, stated, found = point.solution, point.installation.stated, point.findings
    drop, worst = solution.conditions.drop, stages.stage_sigma(sigma, point.installation.stages)
    damaging, choking, damaging_in_one = _stage_limits(point, inlet)
    is_judged = stated.sigma_limit is None or point.sigma is None
    is_damaging = is_judged and drop > damaging
    # An FL under any multipath trim's is the maker's or a rotary style's, and says that it chokes.
    is_choked = solution.choked and solution.trim.fl < MULTIPATH[0].fl
    if is_choked:
        found.append(_choked(solution, inlet))
    elif is_choked := is_judged and drop > choking:
        found.append(Finding("cavitation_choked", "critical", drop, choking))
    if point.sigma is None:
        if drop > damaging_in_one and not is_choked:
            figures = (worst, STAGE_SIGMA) if is_damaging else (1.0, 1.0)
            found.append(Finding("cavitation_unchecked", "caution", *figures))
        return
    point.stage_sigma, point.cavitation = worst, "choked" if is_choked else "none"
    if worst < STAGE_SIGMA * (1 - ROUNDING):
        point.stages = stages.fewest_stages(sigma)
    # A maker's xFz is the whole valve's.
    has_begun = 1 / (sigma if stated.xfz else worst) > checks.incipient_ratio(xfz, inlet)
    if not is_choked and (is_damaging or has_begun):
        point.cavitation = "incipient"
        severity: Severity = "caution" if is_damaging else "info"
        found.append(Finding("cavitation_incipient", severity, drop, damaging))


def _stage_limits(point: Assessment, inlet: float) -> tuple[float, float, float]:
    """Return the drops that damage the worst stage, that choke it, and that damage a lone one.

    Near boiling a liquid chokes later than its σ says, so no trim fares worse than one stage.
    """
    medium, count = point.solution.conditions.medium, point.installation.stages
    in_one = liquid_choked_drop(STYLES[DRILLED_CAGE].fl, inlet, medium.ff, medium.vapor_pressure)
    head, damaging_in_one = inlet - medium.vapor_pressure, _DAMAGING_CAVITATION * in_one
    return (
        max(head / stages.valve_sigma(STAGE_SIGMA, count), damaging_in_one),
        max(head / stages.valve_sigma(CHOKED_STAGE_SIGMA, count), in_one),
        damaging_in_one,
    )


def _choked(solution: Solution, inlet: float) -> Finding:
    """Against the trim's own choked drop: reducers move the limit, and cure nothing."""
    medium, drop = solution.conditions.medium, solution.conditions.drop
    own = liquid_choked_drop(solution.trim.fl, inlet, medium.ff, medium.vapor_pressure)
    return Finding("cavitation_choked", "critical", drop, min(own, drop))
