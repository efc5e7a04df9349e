"""The mathematics: arrays in, typed results out. It knows no files, studies or reports."""
