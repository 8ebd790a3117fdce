"""Translog systems, their elasticities, and the spillover regression."""
