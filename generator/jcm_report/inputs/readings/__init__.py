"""Readings files and exports, to one ordered series for each meter: table → layout → stamped values → series.

`stamped/` takes a table as far as stamped values, labelled by plain text. `binding` ties those labels to the
project's equipment and units, `correcting` applies corrections.csv, and `merging` joins what several files say.
"""
