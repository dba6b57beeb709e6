"""The girder's source, and its detailing and installation points (sections 4.2 and 5 of the paper)."""

REFERENCES = (
    "Schnerch, D., Dawood, M., Sumner, E. and Rizkalla, S. Design guidelines for strengthening of "
    "steel-concrete composite beams with high modulus CFRP materials.",
    "Smith, S. T. and Teng, J. G. (2001). Interfacial stresses in plated beams. The peel formula was "
    "checked against a numerical solution, not against this paper.",
)

CHECKLIST = (
    "Run the plate close to the supports, so that it ends where the moment is small.",
    "Give plate ends and splices a reverse taper. At 20 degrees it doubled the strength of trial coupons.",
    "Find the adhesive's strength from lap-shear coupons made with the site's materials and methods.",
    "Steel: degrease, blast with angular grit to white metal, take off the dust, and rinse with plenty of "
    "solvent if you rinse at all.",
    "CFRP: strip the peel ply at the last moment. If there is none, sand lightly and wipe with solvent.",
    "Where the joint will be damp, prime the steel with a silane.",
    "Spread the adhesive with a notched trowel. Aim for 0.5 to 2 mm (0.1 to 1 mm has passed fatigue tests), "
    "and hold the thickness with glass beads, above all at the ends.",
    "Press the plate on from one end to drive out air, and clamp it before the pot life runs out.",
    "Bond in mild weather. With a heat cure, the curing temperature is the bonding temperature.",
    "Against galvanic corrosion, let no carbon touch steel, and seal the plate and its edges.",
    "Do not count on a glass-fibre interlayer as insulation: it can draw in water and blister.",
)
