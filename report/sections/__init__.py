"""One module for each part of the report: tables in, a `Section` of blocks out."""
