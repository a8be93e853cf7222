# Your solar methodology. The pattern that it includes has the equations and the checks:
#   reference emissions = AC output × EF_RE
#   project emissions   = own use × EF_RE where that is metered, or else 0
# jcm-report has not seen your approved document, and nothing below comes from it. See that its equations are these.
# Then fill in each marked line from it, and take the mark away.
include: [pattern-solar]

code: SAMPLE_SOLAR  # Sample value, replace it. Write the same code and version in each project.yaml.
version: "00.0"     # Sample value, replace it
title: Solar power  # Sample value, replace it
invented: yes       # Sample value, replace it with no
# approved: The date of approval

constants:
  EF_RE:
    value: 0.5      # Sample value, replace it with the document's factor, in tCO2/MWh
    # section: The section that gives it

# Each criterion of the document, by its number. Each project declares whether it meets it, and names its evidence.
criteria:
  1:
    about: A sample criterion. Say here what the document's first criterion asks.
  # One that asks for a figure can be tested instead:
  # 2:
  #   about: What the second criterion asks.
  #   conditions:
  #     - {table: solar_systems, about: Rated power, test: rated_power <= 1234}
