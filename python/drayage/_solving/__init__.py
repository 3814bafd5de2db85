"""The functions `solve` and `solve_many`: from a problem and the name of a method to a checked plan."""
