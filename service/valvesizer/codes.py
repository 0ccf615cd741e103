"""Every code that an answer can carry. A test holds docs/codes.md against this table."""

from typing import Literal, NamedTuple

Severity = Literal["info", "caution", "critical"]

WORST_FIRST: dict[str | None, int] = {"critical": 0, "caution": 1, "info": 2}

# The HTTP status of each. 400 breaks the schema; 422 conforms, but cannot be calculated.
ERRORS = {
    "malformed_json": 400,
    "invalid_request": 400,
    "unauthorized": 401,
    "forbidden": 403,
    "not_found": 404,
    "method_not_allowed": 405,
    "request_timeout": 408,
    "catalog_changed": 409,
    "payload_too_large": 413,
    "unsupported_encoding": 415,
    "invalid_quantity": 422,
    "unknown_unit": 422,
    "wrong_dimension": 422,
    "ambiguous_quantity": 422,
    "pressure_basis_required": 422,
    "flow_basis_required": 422,
    "unreadable_file": 422,
    "missing_input": 422,
    "inconsistent_input": 422,
    "out_of_range": 422,
    "unknown_fluid": 422,
    "phase_mismatch": 422,
    "valve_too_small": 422,
    "flow_exceeds_capacity": 422,
    "deadline_exceeded": 422,
    "internal_error": 500,
    "shutting_down": 503,
    "overloaded": 503,
}


class WarningKind(NamedTuple):
    """`title` is for a person with no use for the code. `severities` rise; the first is usual."""

    title: str
    severities: tuple[Severity, ...]


def _kind(title: str, *severities: Severity) -> WarningKind:
    return WarningKind(title, severities)


WARNINGS = {
    "cavitation_incipient": _kind("Cavitation begins", "info", "caution"),
    "cavitation_choked": _kind("Heavy cavitation", "critical"),
    "flashing": _kind("Flashing", "caution"),
    "sigma_below_limit": _kind("Past the maker's cavitation limit", "critical"),
    "two_phase_uncertain": _kind("Two-phase inlet", "caution"),
    "cold_outlet": _kind("Cold outlet", "caution"),
    "hydrate_risk": _kind("Hydrates may form", "caution"),
    "dry_ice": _kind("Dry ice forms", "critical"),
    "wet_outlet": _kind("Wet outlet", "info", "caution"),
    "style_unsuited": _kind("Wrong style for flashing", "critical"),
    "butterfly_choked": _kind("A choked butterfly valve", "caution"),
    "choked_flow": _kind("Choked flow", "info"),
    "cavitation_unchecked": _kind("Cavitation not checked", "info", "caution"),
    "viscosity_unchecked": _kind("Viscosity not stated", "caution"),
    "choking_unchecked": _kind("Choking not checked", "info", "caution"),
    "high_velocity": _kind("High velocity", "info", "caution", "critical"),
    "high_mach": _kind("High outlet Mach number", "caution", "critical"),
    "high_noise": _kind("High noise", "caution", "critical"),
    "noise_unavailable": _kind("Noise not predicted", "info"),
    "oversized": _kind("Oversized", "info", "caution"),
    "small_for_line": _kind("Small for the line", "caution"),
    "near_full_travel": _kind("Nearly wide open", "caution"),
    "exceeds_rating": _kind("Valve too small", "critical"),
    "margin_exceeds_rating": _kind("No margin", "caution"),
    "below_controllable_range": _kind("Under the controllable range", "caution"),
    "table_dip": _kind("The maker's table dips", "caution"),
    "table_past_rating": _kind("The maker's table passes its rating", "caution"),
    "table_gap": _kind("The maker's table has gaps", "info"),
    "unusual_factor": _kind("Unusual valve factor", "caution"),
    "style_assumed": _kind("Taken as a butterfly valve", "caution"),
    "pipe_smaller_than_valve": _kind("Pipe smaller than the valve", "info", "caution"),
    "coefficient_outside_scope": _kind("Coefficient large for the size", "caution"),
    "specific_heat_ratio_outside_scope": _kind("Unusual specific heat ratio", "info"),
    "xt_outside_scope": _kind("xT outside the standard", "info"),
    "small_pressure_drop": _kind("Very small pressure drop", "caution"),
    "non_turbulent": _kind("Viscous flow", "info", "caution"),
    "near_regime_jump": _kind("Near a change of flow regime", "info", "caution"),
    "dense_phase": _kind("Dense fluid", "caution"),
    "real_gas": _kind("Far from an ideal gas", "info", "caution"),
    "taken_as_saturated": _kind("Taken as saturated", "info"),
    "mixture_estimated": _kind("Mixture properties estimated", "info"),
    "phase_in_doubt": _kind("Fluid or phase in doubt", "caution"),
    "inlet_in_doubt": _kind("Another inlet pressure fits too", "caution"),
    "basis_in_doubt": _kind("Gauge or absolute in doubt", "caution"),
    "low_concentration": _kind("Very low concentration", "caution"),
    "low_travel": _kind("Very low travel", "caution"),
    "fluid_not_looked_up": _kind("Stated properties only", "info"),
    "differs_from_lookup": _kind("Properties differ from the named fluid's", "caution"),
    "density_basis": _kind("Density may be the normal density", "caution"),
    "input_ignored": _kind("An input is not used", "info"),
    "column_ignored": _kind("A column is not read", "caution"),
    "header_not_understood": _kind("A heading is not understood", "caution"),
    "reading_in_doubt": _kind("Check how the list was read", "info", "caution"),
    "indicative_catalog": _kind("Generic catalogue", "info"),
    "model_not_found": _kind("The named valve is not in the catalogue", "caution"),
    "no_valve_fits": _kind("No valve fits", "critical"),
    "severe_service": _kind("Needs a special valve", "caution"),
    "pressure_class_raised": _kind("Class asked for is too low", "caution"),
    "pressure_class_unknown": _kind("Pressure class not known", "info", "caution"),
    "design_below_duty": _kind("Design conditions under the duty", "caution"),
    "material_too_cold": _kind("Too cold for carbon steel", "critical"),
    "rating_in_doubt": _kind("Check the pressure rating", "caution"),
    "material_review": _kind("The fluid needs special materials", "caution"),
    "other_material": _kind("Another body material", "caution"),
    "other_ports": _kind("Another number of ports", "caution"),
    "remark_unchecked": _kind("A remark is not checked", "caution"),
    "currencies_differ": _kind("Prices in several currencies", "caution"),
    "limits_unchecked": _kind("The maker's limits not checked", "info"),
    "shutoff_unknown": _kind("Leakage or thrust not known", "info", "caution"),
    "catalog_remark": _kind("A remark on the catalogue", "info"),
    "entry_unusable": _kind("A catalogue entry is left out", "caution"),
    "low_authority": _kind("Low authority", "caution"),
    "poor_installed_gain": _kind("Uneven installed gain", "info", "caution"),
    "full_opening_unknown": _kind("Drop wide open not known", "info"),
    "installed_unknown": _kind("Installed characteristic not known", "info"),
    "curve_cut_short": _kind("Curve cut short", "info"),
}

# Why a valve is rejected, in a few words.
REASONS = {
    "rating_too_small": "Rating too small",
    "valve_too_small": "Body too small",
    "travel_too_low": "Too nearly shut",
    "travel_too_high": "Too nearly wide open",
    "high_noise": "Too loud",
    "high_velocity": "Too fast",
    "cavitation": "Cavitates",
    "outlet_choked": "Outlet cannot pass the flow",
    "high_mach": "Outlet too fast",
    "larger_than_pipe": "Larger than the pipe",
    "size_outside_range": "Size not allowed",
    "pressure_class_too_low": "Pressure class too low",
    "outside_maker_limits": "Outside the maker's limits",
    "low_authority": "Too little authority",
    "missing_input": "Data missing",
}

ASSUMPTIONS = frozenset(
    (
        *("valve_style", "typical_factors", "line_size", "pipe_schedule", "safety_factor"),
        *("travel_range", "characteristic", "rangeability", "trim_type", "xfz", "inlet_pressure"),
        *("noise_constants", "noise_floor", "liquid_head", "phase", "fluid_name", "viscosity"),
        *("vapor_pressure", "critical_pressure", "specific_heat_ratio", "compressibility"),
        *("stated_density", "table_extended"),
        *("molar_mass", "liquid_volume", "temperature", "saturated_steam", "saturated_liquid"),
        *("atmospheric_pressure", "standard_conditions", "natural_gas_composition", "salinity"),
        *(
            "list_reading",
            "composition_normalized",
            "water_vapor_pressure",
            "design_conditions",
            "leakage_test",
            "shut_valve",
            "metric_tons",
            "thrust_conditions",
            "stage_split",
            "noise_pipe",
        ),
    )
)
