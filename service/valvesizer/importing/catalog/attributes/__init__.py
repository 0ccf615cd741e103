"""What a row's attributes say of its valve, beyond being kept as text."""
