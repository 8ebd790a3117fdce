"""Readers, accounts, balancing, aggregation and the Parquet store."""
