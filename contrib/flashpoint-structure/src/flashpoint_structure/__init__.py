"""Flash points from molecular structure. RDKit loads only when a structure is read."""
