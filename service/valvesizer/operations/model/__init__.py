"""The valve model: a fixed fluid and valve, for any state and for whole arrays."""
