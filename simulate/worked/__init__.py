"""The worked calculation from the loads to the steel's life, recorded from the values that were used.

`mechanics` boils the calculation down to tables that are short enough to check by hand, and holds no words.
`explanation` writes the steps. A member and the bond write their own steps.
"""
