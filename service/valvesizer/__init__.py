"""Control valve sizing by IEC 60534-2-1, as a REST service."""

__version__ = "1.1.0"
