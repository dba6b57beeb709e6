"""The calculation note: its sections as plain blocks, which the templates turn into HTML."""
