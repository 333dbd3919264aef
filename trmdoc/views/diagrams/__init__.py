"""Pictures of state: box-and-pointer diagrams and environment diagrams."""
