"""English, and the symbols that every language uses.

A key is a field, or a word that makes or qualifies one. A phrase with a `?` gives way to a surer
one. `harmless` words name a column that bears on no sizing; `other` words do so even beside a
field's name, as in "Flow direction".
"""

ENGLISH = {
    "tag": "tag no, tag number, tag name, tag id, valve tag, valve no, valve number, item tag, "
    "valve ref, valve reference, valve id, instrument tag, instrument no, kks, valve mark, "
    "?mark, ?id, ?pos, ?symbol, ?designation",
    "case": "cases, case name, duty point, load case, scenario, ?condition, ?mode",
    "fluid.phase": "state, fluid state, fluid phase, inlet phase, l g, g l, l v, ?fluid type",
    "fluid.name": "fluid, fluid name, service fluid, medium, media, process fluid, "
    "flowing medium, ?name, ?product, ?refrigerant",
    "fluid.concentration": "conc, salinity",
    "glycol_type": "type of glycol",
    "fluid.density": "rho, rho1, dens, specific weight, spec wt, spec weight, sp wt",
    "fluid.specific_gravity": "sg, sp gr, sp gravity, spec gravity, spec grav, spec gr, "
    "relative density, rel density, gf, gg, ?gravity",
    "fluid.molar_mass": "mw, molecular weight, molecular mass, molecular wt, mol weight, mol wt, "
    "mol mass, molar weight, average mw, ?m",
    "fluid.viscosity": "dynamic viscosity, kinematic viscosity, absolute viscosity, mu, nu, eta, "
    "dyn viscosity, kin viscosity",
    "fluid.vapor_pressure": "pv, tvp, vapor p, pvap, psat, vp, saturation pressure, "
    "true vapor pressure, true vp",
    "fluid.critical_pressure": "pc, pcrit",
    "fluid.speed_of_sound": "sound speed, sonic velocity",
    "fluid.specific_heat_ratio": "cp cv, gamma, kappa, ratio of specific heats, "
    "specific heats ratio, spec heats ratio, spec heat ratio, sp heat ratio, heat capacity ratio, "
    "isentropic exponent, ?k",
    "fluid.vapor_fraction": "vapor frac, vapor phase fraction, gas fraction, vf, percent vapor",
    "fluid.compressibility": "z, z1, z factor, compressibility factor",
    "temperature": "t1, tin, inlet t, t inlet, ewt, entering water temperature, "
    "flow temperature, ?t",
    "superheat": "degrees of superheat, degree of superheat",
    "flow": "q, qm, qv, flows, flow rate, flow rates, ?w, ?capacity, ?rate",
    "inlet_pressure": "p1, pin, p inlet, inlet p, pressure in, in pressure, pressure 1, "
    "?supply pressure, ?steam pressure",
    "outlet_pressure": "p2, pout, p outlet, outlet p, pressure 2, product pressure, "
    "?back pressure, ?discharge pressure",
    "pressure_drop": "dp, pd, delta p, delta pressure, differential pressure, pressure difference, "
    "pressure differential, pressure loss, drop, dp100, dpv, dpv100, head loss, ?wpd",
    "travel": "opening, open, percent open",
    "valve.style": "body style, ?valve type, ?body type, ?type",
    "valve.fl": "pressure recovery factor, liquid pressure recovery factor, recovery factor",
    "valve.xt": "pressure drop ratio factor, pressure differential ratio factor",
    "valve.fd": "style modifier, valve style modifier",
    "valve.size": "body size, nominal size, valve diameter, valve dn, valve nps, ?dn, ?nps",
    "valve.rated_cv": "cv rated, cvs, cv100, selected cv, cv selected, valve rated cv",
    "valve.rated_kv": "kv rated, kvs, kv100, selected kv, kv selected",
    "valve.characteristic": "flow characteristic, trim characteristic, char, characteristics",
    "piping.inlet_diameter": "d1, pipe inlet, inlet pipe",
    "piping.outlet_diameter": "d2, pipe outlet, outlet pipe",
    "piping.schedule": "sch, sched",
    "piping.wall_thickness": "wall",
    "safety_factor": "sizing factor, ?sf",
    "pressure_basis": "g a, a g",
    "atmospheric_pressure": "patm, atm pressure, ambient pressure, barometric pressure",
    "standard_conditions.temperature": "standard temperature, reference temperature, "
    "base temperature",
    "standard_conditions.pressure": "standard pressure, reference pressure, base pressure",
    "units": "unit system, output units",
    "service": "service description, serves, serving, application, ?description",
    "model": "model no, model number, part no, part number",
    "body_material": "body matl, body bonnet material, body bonnet matl, ?material",
    "leakage_class": "leakage, seat leakage, seat leakage class, ansi fci leakage class, tightness",
    "criteria.max_noise": "noise limit, allowable noise, max noise level, max allowable noise, "
    "maximum noise, max spl, allowable spl, max allowable spl, max sound level, max sound pressure "
    "level, max allowable sound level",
    "decibel": "db, dba, db a, at 1 m",
    "criteria.max_velocity": "velocity limit, allowable velocity",
    "pressure": "pressures, p",
    "inlet": "feed, entering, before",
    "outlet": "out, leaving, after",
    "pipe": "piping, pipeline, pipe line",
    "line": "",
    "bore": "diameter, nb",
    "pipe bore": "pipe id, pipe line size schedule, pipe size schedule, line size schedule, "
    "line size sch, pipe size sch",
    "valve": "valves, control valve",
    "liquid": "liq, liquids, oil",
    "gas": "vapor, gas vapor, gases",
    "steam": "",
    "water": "chw, hw, hhw, chilled water, hot water, heating water",
    "glycol": "",
    "ethylene": "eg, meg",
    "propylene": "pg, mpg",
    "min": "minimum, mini",
    "norm": "normal, nor",
    "max": "maximum, maxi",
    "design": "des, mechanical design",
    "rated": "",
    "peak": "",
    "full load": "",
    "start-up": "",
    "turndown": "",
    "shutoff": "close off, shut in, closed, shut",
    "coil": "circuit, heat exchanger",
    "gauge": "gage",
    "absolute": "abs",
    "standard": "std, stp, ntp",
    "actual": "act",
    "mass": "wt, weight, w w, by mass",
    "mole": "mol, molar",
    "volume": "vol, volumetric, v v",
    "quality": "dryness, dryness fraction, steam quality",
    "percent": "pct",
    "required": "calculated",
    "unit": "uom, unit of measure, unit of measurement, eu, eng units",
    "at": "",
    "or": "",
    "number": "no, num, ref, reference",
    "remark": "remarks, note, notes, comment, comments, status",
    "system": "",
    "filler": "in, of, the, for, and, by, factor, across, sizing, flowing, value, process, data, "
    "conditions, service conditions, flowing conditions, design data sheet, properties, working, "
    "target, allowable, available, coefficient, flow coefficient, general, none, dimensionless, "
    "nominal, total, are, is, all, body",
    "harmless": "row, sizing method, rev, revision, date, item, line id, p id, pid, p and id, "
    "drawing, dwg, sheet, page, qty, quantity, area, plant, location, project, client, customer, "
    "contract, job, order, po, requisition, doc, document, loop, equipment, manufacturer, mfr, "
    "make, vendor, supplier, price, cost, delivery, prepared, checked, approved, chk, appr, "
    "issued, issue, spec, specification, serial, sr, sl, s n, floor, level, room, building, zone, "
    "from, to, trim, seat, plug, stem, cage, disc, bonnet, packing, gasket, bolting, nace, sil, "
    "ip, atex, painting, tracing, accessories, handwheel, limit switch, limit switches, ends, "
    "end, flange, facing, pn, ansi, asme, face to face, config, configuration, pattern, ports, "
    "way, authority, noise, spl, sound pressure level, velocity, function, operation, control, "
    "package, train, wbs, year, pr item, pr line, pr date, pr qty",
    "other": "actuator, positioner, solenoid, transmitter, controller, regulator, air set, "
    "airset, air supply, supply air, instrument air, bench, spring, signal, ambient, test, "
    "hydrotest, mechanical, class, rating, direction, flow to, action, fail, failure, fail "
    "position, position, connection, connections, insulation, voltage, power, stroke, time, "
    "setpoint, set point, alarm, range, lwt, eat, lat, dt, delta t, mbh, btuh, btu, kw, tons, "
    "hazardous, trim type, trim size, port size, seat size, bonnet type, packing type, trim "
    "material, seat material, plug material, stem material, pipe material, pipe spec, line spec, "
    "piping spec, control type, heat flow, enthalpy, entropy, heat capacity, conductivity, "
    "surface tension, pressure rating, "
    "std ideal liq vol flow, pressure gauge, pressure gauges, gauges",
}

# Short forms, each put in place of its word before a phrase is looked up.
SHORT_FORMS = {
    **dict.fromkeys(("press", "pres", "pr"), "pressure"),
    **dict.fromkeys(("vapour", "vap"), "vapor"),
    **dict.fromkeys(("req", "reqd"), "required"),
    **dict.fromkeys(("temp", "temperatures"), "temperature"),
    **{"crit": "critical", "diff": "differential", "calc": "calculated", "dia": "diameter"},
    **{"upstream": "inlet", "downstream": "outlet", "nr": "no"},
    **{"sat": "saturation", "visc": "viscosity"},
    **dict.fromkeys(("operating", "oper", "ope", "opr", "optg", "op"), ""),
}
