"""A file into cells. It knows no valve."""
