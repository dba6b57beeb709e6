"""The fatigue loads of the bridge codes, each with its whole procedure."""
