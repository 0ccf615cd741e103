"""What a maker's words mean: headers, units, styles, sizes and values."""
