"""What a row says of its fluid, once each cell has been read."""
