"""Premium risk and reserve risk together, from triangles with their earned premium."""
