"""A table's records into the cases of each tag, with every cell read or accounted for."""
