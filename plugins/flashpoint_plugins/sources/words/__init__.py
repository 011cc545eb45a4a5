"""How a name is read: every word is understood, puts the identity in doubt, or has the name refused."""
