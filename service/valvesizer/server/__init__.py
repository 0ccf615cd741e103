"""The processes behind `valvesizer serve`: the port, the workers and their signals."""
