"""Answers as documents for people: charts and datasheets."""
