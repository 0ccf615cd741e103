"""Spreadsheet rows to requests and back."""
