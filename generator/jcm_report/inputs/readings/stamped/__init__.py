"""A table to stamped values, labelled by plain text. Nothing here knows equipment, a project or a methodology.

`detection.find_layout` says what each column means, as a `layout.Layout`. `reader.StampedTable` reads the table by
that layout into `values.StampedValues`. What either must ask about ids and parameters, it asks of `points.KnownPoints`.
"""
