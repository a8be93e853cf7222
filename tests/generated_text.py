"""Text for the property tests of whatever reads a user's text."""

from hypothesis import strategies as st

# Any characters at all, or those of numbers, dates, units and formulas, which get further into a parser.
ANY_TEXT = st.text(max_size=40) | st.text("0123456789.,:/-+eE T%()*^?年月๑mkWh<[]'", max_size=24)
