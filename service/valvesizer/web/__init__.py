"""The service over HTTP, as an ASGI application."""
