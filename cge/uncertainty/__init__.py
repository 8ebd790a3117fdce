"""How sure a result is and where it comes from, for any model."""
