from flashpoint.plugin import Array, InputError, System


def flash_points(system: System, rule: str) -> Array:
    """The pure flash points, for a rule that has no place for an inert component."""
    for component in system.components:
        if component.role != "flammable":
            raise InputError(f"{rule} cannot take the inert component '{component.name}'. Use the mixing rule liaw.")
    return system.values("flash_point")
