"""Each stage as units of work, which take tables to the science and bring tables back."""
