"""Running programs: limits, choosing rows, counts and graphs."""
