"""What the note says of the bond: its worked steps, drawings, assumptions and warnings."""
