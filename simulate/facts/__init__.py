"""What the calculation has to say, as ids and values that can be worded in any language."""
