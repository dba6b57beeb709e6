"""What passes between a member and the rest of the calculation: its response, states, checks and worked steps."""
