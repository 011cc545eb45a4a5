from flashpoint.plugin import Array, InputError, System


def flash_points(system: System, rule: str) -> Array:
    """Return the pure flash points, or raise InputError if a component is inert, as the `rule` cannot take one."""
    for component in system.components:
        if component.role != "flammable":
            raise InputError(f"{rule} cannot take the inert component '{component.name}'. Use the mixing rule liaw.")
    return system.values("flash_point")
