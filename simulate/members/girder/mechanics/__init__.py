"""The girder's calculation: elastic stresses, bending to failure, the allowable live load, and the plate's end."""
