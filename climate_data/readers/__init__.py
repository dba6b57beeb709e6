"""Weather files in, one cleaned record out."""
