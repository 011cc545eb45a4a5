"""Whether the vapour over a liquid is flammable."""
