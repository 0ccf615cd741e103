"""The Model Context Protocol, over the same endpoints."""
