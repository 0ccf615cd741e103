"""HTTP: routes, problems, logging, the OpenAPI spec and the server."""
