"""Fluid properties by name, in SI. The only importer of CoolProp."""
