"""What the words of a cell, a header or an entry mean."""
