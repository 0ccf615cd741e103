"""Text to SI and back. pint defines the factors and never sees a caller's text."""
