"""What lists and catalogues share: reading a header, a number and a size."""
