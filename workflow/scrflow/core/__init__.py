"""What all layers share: periods, segments, units, notices, errors, storage and random streams."""
