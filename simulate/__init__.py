"""Arrays in, damage and life out. Reads no file and prints nothing."""
