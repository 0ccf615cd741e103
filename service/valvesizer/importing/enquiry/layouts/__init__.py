"""Every layout of a sheet into the one form of a table: labelled columns, and records."""
