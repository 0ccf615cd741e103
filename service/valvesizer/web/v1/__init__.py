"""The table of /v1, and the handler of each route."""
