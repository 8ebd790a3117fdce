"""Tables, charts, HTML and Excel, made from the tables of a run."""
