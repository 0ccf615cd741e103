"""All of choosing a valve, from the cases to the pick and its curves."""
