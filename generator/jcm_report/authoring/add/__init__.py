"""`add`: works out an export's description from evidence in the file, and asks what the file does not settle.

`outline` finds the table. `describing` then fills a `draft` step by step: `timing`, `rows`, `readings`, `behaviour`.
`adding` tries the description on the period as it would be, and only then writes.
"""
