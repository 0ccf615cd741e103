// The calculator's fields and worked examples, and the fields that other views share.
// A field's name is its path in a request.

export const LINE = ["barg", "bara", "kPa(g)", "kPa(a)", "MPa(g)", "MPa(a)", "psig", "psia", "kgf/cm2(g)"];
const ABSOLUTE = ["bara", "kPa(a)", "MPa(a)", "psia", "mmHg(a)"];
export const DROP = ["bar", "mbar", "kPa", "MPa", "psi", "mH2O", "inH2O"];
export const TEMPERATURE = ["degC", "degF", "K"];
export const SIZE = ["DN", "NPS", "mm", "in"];
const MASS = ["kg/h", "kg/s", "t/h", "lb/h"];

export const FLOW_UNITS = {
  liquid: ["m3/h", "L/min", "L/s", "gpm", "igpm", "bbl/d", ...MASS],
  gas: ["Nm3/h", "Sm3/h", "Sm3/d", "scfm", "scfh", "MMSCFD", "Am3/h", "acfm", ...MASS, "kmol/h"],
  steam: [...MASS, "klb/h"],
  two_phase: [...MASS, "klb/h"],
};

// Which pressures are known. The key names their fields.
export const KNOWN = {
  "inlet outlet": { label: "Inlet and outlet pressure", solves: "cv flow" },
  "inlet drop": { label: "Inlet pressure and drop", solves: "cv flow" },
  drop: { label: "The drop alone", solves: "cv flow", phases: "liquid" },
  inlet: { label: "Inlet pressure", solves: "pressure-drop" },
  outlet: { label: "Outlet pressure", solves: "pressure-drop" },
  none: { label: "Neither pressure", solves: "pressure-drop", phases: "liquid" },
};

const GIVEN_VALVE = "flow pressure-drop";

const NAMED = "liquid gas two_phase";

export const FLUID = [
  { name: "fluid.name", label: "Fluid", list: "fluid-names", phases: NAMED, placeholder: "Search by name" },
  { name: "fluid.vapor_fraction", label: "Vapour fraction, 0 to 1 by mass", number: true, phases: "two_phase" },
  { name: "fluid.gas.name", label: "Other gas", list: "fluid-names", phases: "two_phase", placeholder: "None: its own vapour" },
];

export const PROPERTIES = [
  { name: "fluid.composition", label: "Composition, by mole", phases: NAMED, wide: true, placeholder: "methane 90; ethane 7; nitrogen 3" },
  { name: "fluid.specific_gravity", label: "Specific gravity", number: true, phases: NAMED },
  { name: "fluid.density", label: "Density", units: ["kg/m3", "lb/ft3", "g/cm3", "degAPI", "kg/Nm3"], phases: NAMED },
  { name: "fluid.molar_mass", label: "Molar mass", units: ["kg/kmol", "lb/lbmol"], phases: "gas" },
  { name: "fluid.specific_heat_ratio", label: "Specific heat ratio", number: true, phases: "gas" },
  { name: "fluid.compressibility", label: "Compressibility", number: true, phases: "gas" },
  { name: "fluid.vapor_pressure", label: "Vapour pressure", units: ABSOLUTE, phases: "liquid two_phase" },
  { name: "fluid.critical_pressure", label: "Critical pressure", units: ABSOLUTE, phases: "liquid two_phase" },
  { name: "fluid.viscosity", label: "Viscosity", units: ["cP", "cSt", "Pa.s"], phases: NAMED },
  { name: "fluid.speed_of_sound", label: "Speed of sound", units: ["m/s", "ft/s"], phases: "liquid" },
  { name: "fluid.gas.composition", label: "Other gas's composition, by mole", phases: "two_phase", wide: true },
  { name: "fluid.gas.molar_mass", label: "Other gas's molar mass", units: ["kg/kmol", "lb/lbmol"], phases: "two_phase" },
  { name: "fluid.gas.density", label: "Other gas's density", units: ["kg/m3", "lb/ft3", "kg/Nm3"], phases: "two_phase" },
  { name: "fluid.gas.specific_heat_ratio", label: "Other gas's specific heat ratio", number: true, phases: "two_phase" },
  { name: "fluid.gas.compressibility", label: "Other gas's compressibility", number: true, phases: "two_phase" },
];

export const PIPING = [
  { name: "piping.inlet_diameter", label: "Inlet pipe", units: SIZE },
  { name: "piping.outlet_diameter", label: "Outlet pipe", units: SIZE, placeholder: "As the inlet" },
  { name: "piping.schedule", label: "Schedule", placeholder: "40" },
  { name: "piping.wall_thickness", label: "Wall", units: ["mm", "in"], placeholder: "By schedule" },
  { name: "atmospheric_pressure", label: "Atmosphere at the site", units: ["kPa(a)", "bara", "psia"], placeholder: "Sea level" },
];

export const BASES = [
  { name: "pressure_basis", label: "Pressure basis, if not in the unit", options: ["", "gauge", "absolute"] },
  { name: "flow_basis", label: "Flow basis, if not in the unit", options: ["", "normal", "standard", "actual"] },
];

export const SECTIONS = {
  "#main-fields": [
    ...FLUID,
    { name: "fluid.concentration", label: "Concentration, % by mass", number: true, needs: "solution", phases: "liquid" },
    { name: "temperature", label: "Inlet temperature", units: TEMPERATURE },
    { name: "flow", label: "Flow", units: FLOW_UNITS.liquid, solves: "cv pressure-drop" },
    { name: "flow_unit", label: "Flow in", options: FLOW_UNITS.liquid, solves: "flow" },
    { name: "known", label: "Known", options: [] },
    { name: "inlet_pressure", label: "Inlet pressure", units: LINE, needs: "inlet" },
    { name: "outlet_pressure", label: "Outlet pressure", units: LINE, needs: "outlet" },
    { name: "pressure_drop", label: "Pressure drop", units: DROP, needs: "drop" },
    // With `paths`, the unit chooses the field that gets the number.
    { name: "opening", label: "Valve's coefficient", number: true, solves: GIVEN_VALVE, paths: { Cv: "cv", Kv: "kv", "% travel": "travel" } },
    { name: "safety_factor", label: "Safety factor", number: true, solves: "cv", placeholder: "None" },
  ],
  "#fluid-fields": PROPERTIES,
  "#valve-fields": [
    { name: "valve.style", label: "Style", options: [""] },
    { name: "valve.size", label: "Size", units: SIZE },
    { name: "rating", label: "Rating", number: true, paths: { Cv: "valve.rated_cv", Kvs: "valve.rated_kv" } },
    { name: "valve.characteristic", label: "Characteristic", options: ["", "equal_percentage", "linear", "quick_opening"] },
    { name: "valve.fl", label: "FL", number: true, placeholder: "From the style" },
    { name: "valve.xt", label: "xT", number: true, placeholder: "From the style", phases: "gas steam two_phase" },
    { name: "valve.fd", label: "Fd", number: true, placeholder: "From the style" },
    { name: "valve.xfz", label: "Maker's xFz", number: true, placeholder: "Estimated", phases: "liquid" },
    { name: "valve.sigma_limit", label: "Maker's sigma limit", number: true, phases: "liquid" },
  ],
  "#piping-fields": PIPING,
};

const COMMON = { known: "inlet outlet", "inlet_pressure.unit": "barg", "outlet_pressure.unit": "barg" };
const flowIn = (unit) => ({ "flow.unit": unit, flow_unit: unit });

export const EXAMPLES = {
  liquid: { ...COMMON, ...flowIn("m3/h"), "fluid.name": "water", temperature: "30", flow: "120", inlet_pressure: "6.5", outlet_pressure: "5", pressure_drop: "1.5", opening: "115" },
  gas: { ...COMMON, ...flowIn("Nm3/h"), "fluid.name": "nitrogen", temperature: "20", flow: "1500", inlet_pressure: "6", outlet_pressure: "4", pressure_drop: "2", opening: "25" },
  steam: { ...COMMON, ...flowIn("kg/h"), flow: "2400", inlet_pressure: "10", outlet_pressure: "7.5", pressure_drop: "2.5", opening: "30" },
  two_phase: { ...COMMON, ...flowIn("kg/h"), "fluid.name": "steam", "fluid.vapor_fraction": "0.95", flow: "2400", inlet_pressure: "10", outlet_pressure: "7.5", pressure_drop: "2.5", opening: "30" },
};
