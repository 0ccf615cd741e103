"""Files into typed data: an enquiry or a catalogue. It sizes nothing and chooses nothing."""
