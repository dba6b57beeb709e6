"""A tie with CFRP bonded symmetrically, after Suzuki, Namiki and Matsumoto."""

from simulate.members.axial.findings import REFERENCE
from simulate.members.axial.mechanics import live_stress_factor, required_stiffness_ratio, thermal_stress_mpa_per_c
from simulate.members.axial.member import AxialMember

__all__ = ["REFERENCE", "AxialMember", "live_stress_factor", "required_stiffness_ratio", "thermal_stress_mpa_per_c"]
