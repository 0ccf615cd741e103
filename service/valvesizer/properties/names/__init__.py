"""Which fluid a name means."""
