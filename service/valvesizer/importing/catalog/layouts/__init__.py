"""Where a catalogue's tables lie on a sheet, and what each column holds."""
