"""Flash points inside simulators. Import the module for yours: `.biosteam` or `.casadi`."""
