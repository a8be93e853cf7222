"""A project over the years: each period's report, state, revisions and differences, and the totals."""
