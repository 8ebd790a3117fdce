"""Economic blocks that several models share."""
