"""The jobs from which the page starts. A job is a list of keys, in steps; their fields are those of the full form."""
