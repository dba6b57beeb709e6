"""The glue line between plate and steel.

`mechanics` finds stress, energy and strength in one state, and `service` follows them through years of traffic and
weather. `explanation` says what was done. `assessment` puts the three together, and `glue_lines` has the checks that
members add themselves. `compression` checks the plates, and `advice` holds what may be advised for their ends.
"""
