"""The laminate's calculation: its stack and stresses, the stack that it is compared with, and strain gauges."""
