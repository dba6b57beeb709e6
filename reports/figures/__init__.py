"""The figures. Each function describes one, and nothing is drawn until its image is asked for."""
