"""An enquiry and a catalogue to a quotation."""
