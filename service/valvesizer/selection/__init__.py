"""Choosing a valve: the generic catalogue, the ranking, and behaviour once installed."""
