"""Request in, answer out, with no HTTP: the solves, conversion, look-ups and batches."""
