"""Words in every language, one way to match them, and one parser for each kind of value."""
