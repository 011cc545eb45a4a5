"""How what is dissolved and not volatile lowers the activities of the solvents."""
