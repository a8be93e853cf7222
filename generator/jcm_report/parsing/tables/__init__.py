"""One reader for every table: equipment, calibrations, corrections and readings."""
