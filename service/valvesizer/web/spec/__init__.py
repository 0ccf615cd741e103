"""The OpenAPI spec, in both its forms."""
