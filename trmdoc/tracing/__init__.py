"""Running programs: limits, choosing rows, counts, graphs and derivations."""
