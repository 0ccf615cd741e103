// The fields of an enquiry, and the example that the view opens with.

import { BASES, DROP, FLOW_UNITS, FLUID, LINE, PIPING, PROPERTIES, SIZE, TEMPERATURE } from "./fields.js";

export const CASE_ROWS = [
  { name: "name", label: "Case" },
  { name: "flow", label: "Flow", units: [...new Set(Object.values(FLOW_UNITS).flat())] },
  { name: "inlet_pressure", label: "Inlet pressure", units: LINE },
  { name: "outlet_pressure", label: "Outlet pressure", units: LINE },
  { name: "pressure_drop", label: "Pressure drop", units: DROP },
  { name: "temperature", label: "Temperature", units: TEMPERATURE },
];

// A field that is `printed` is only for the datasheet, so a change to it leaves the selection as it is.
const printed = (name, label, more) => ({ name, label, printed: true, ...more });
const PRESSURE_DIFFERENCE = DROP.filter((unit) => !unit.endsWith("H2O"));

export const SECTIONS = {
  "#enquiry-main": [
    printed("tag", "Tag"),
    printed("service", "Service"),
    ...FLUID,
    { name: "style", label: "Valve style", options: [["", "Any"]] },
  ],
  "#enquiry-fluid": [...PROPERTIES, { name: "fluid.concentration", label: "Concentration, % by mass", number: true, phases: "liquid two_phase", placeholder: "Of a glycol or brine" }],
  "#enquiry-piping": [...PIPING, { name: "circuit_pressure_drop", label: "Circuit's other drop, at peak flow", units: DROP }],
  "#enquiry-design": [
    { name: "design_pressure", label: "Design pressure", units: LINE, placeholder: "Highest case" },
    { name: "design_temperature", label: "Design temperature", units: TEMPERATURE, placeholder: "Highest case" },
    { name: "shutoff_pressure_drop", label: "Shut-off drop", units: PRESSURE_DIFFERENCE },
    { name: "leakage_class", label: "Leakage class", options: ["", "II", "III", "IV", "V", "VI"] },
    { name: "body_material", label: "Body material", options: ["", ["WCB", "WCB, carbon steel"], ["CF8M", "CF8M, stainless steel"]] },
  ],
  "#enquiry-criteria": [
    { name: "duty", label: "Duty", options: [["", "Control"], ["on_off", "On-off"]] },
    { name: "rank_by", label: "Prefer", options: [["", "The smallest"], ["price", "The cheapest"]] },
    { name: "safety_factor", label: "Safety factor", number: true, placeholder: "1.3" },
    { name: "criteria.allow_cavitation", label: "Heavy cavitation", boolean: true, options: [["", "Warn"], ["false", "Reject"]] },
    { name: "criteria.min_travel", label: "Least travel, %", number: true, placeholder: "10" },
    { name: "criteria.max_travel", label: "Most travel, %", number: true, placeholder: "90" },
    { name: "criteria.max_noise", label: "Noise limit, dB(A)", number: true },
    { name: "criteria.min_pressure_class", label: "Lowest pressure class", number: true },
    { name: "criteria.max_velocity", label: "Velocity limit", units: ["m/s", "ft/s"] },
    { name: "criteria.max_mach", label: "Mach limit", number: true },
    { name: "criteria.min_authority", label: "Least authority", number: true },
    { name: "criteria.min_size", label: "Smallest body", units: SIZE },
    { name: "criteria.max_size", label: "Largest body", units: SIZE },
    ...BASES,
  ],
  "#enquiry-document": [
    printed("document.project", "Project"),
    printed("document.customer", "Customer"),
    printed("document.reference", "Reference"),
    printed("document.revision", "Revision"),
    printed("document.date", "Date"),
    printed("document.prepared_by", "Prepared by"),
    printed("document.notes", "Notes", { wide: true, lines: true }),
  ],
};

// What a message may name that, in a selection, is the catalogue's to state.
export const OF_THE_CATALOG = {
  "valve.xfz": "the catalogue's xFz",
  "valve.size": "the catalogue's size",
  "valve.style": "a style in the catalogue",
  "valve.characteristic": "the catalogue's characteristic",
  "valve.sigma_limit": "the catalogue's sigma limit",
  sigma_limit: "sigma limit",
  rated_cv: "a rated Cv",
  rated_kv: "a Kvs",
  seat_diameter: "seat diameter",
  stem_diameter: "stem diameter",
  unbalance_area: "unbalance area",
  pressure_class: "pressure class",
  packing_friction: "the packing's friction",
  max_pressure: "maximum pressure",
  max_pressure_drop: "maximum drop",
  min_temperature: "minimum temperature",
  max_temperature: "maximum temperature",
};

export const BLANK = { fields: {}, cases: [{ name: "minimum" }, { name: "normal" }, { name: "maximum" }], units: {} };

export const EXAMPLE = {
  fields: { tag: "FV-101", service: "Cooling water to E-101", "fluid.name": "water", "piping.inlet_diameter": "80" },
  cases: [
    { name: "minimum", flow: "15", inlet_pressure: "7.8", outlet_pressure: "4.6", temperature: "30" },
    { name: "normal", flow: "35", inlet_pressure: "7.2", outlet_pressure: "4.9", temperature: "30" },
    { name: "maximum", flow: "45", inlet_pressure: "6.7", outlet_pressure: "5.1", temperature: "30" },
  ],
  units: {},
};
