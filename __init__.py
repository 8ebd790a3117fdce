"""From firm data, a SAM and education statistics to checked CGE policy results."""
