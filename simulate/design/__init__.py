"""Finds the least CFRP that repairs a tie or a girder."""
