"""Many flights: the instances, experiments and tables of the paper."""
