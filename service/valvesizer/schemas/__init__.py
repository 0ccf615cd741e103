"""Requests and answers: the one source of the OpenAPI spec."""
