"""The equations, on SI floats and Kv. Nothing here knows a request or a unit."""
