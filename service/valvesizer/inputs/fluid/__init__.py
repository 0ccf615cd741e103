"""From the `fluid` of a request to the medium that the equations need."""
