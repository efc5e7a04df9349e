"""Cells as headers, numbers, periods, tables and triangles."""
