# Your chiller methodology. The pattern that it includes has the equations and the checks:
#   reference emissions = electricity × COP_PJ ÷ COP_RE × EF_elec
#   project emissions   = electricity × EF_elec
# jcm-report has not seen your approved document, and nothing below comes from it. See that its equations are these.
# Then fill in each marked line from it, and take the mark away.
include: [pattern-chiller]

code: SAMPLE_CHILLER       # Sample value, replace it. Write the same code and version in each project.yaml.
version: "00.0"            # Sample value, replace it
title: Efficient chillers  # Sample value, replace it
invented: yes              # Sample value, replace it with no
# approved: The date of approval

# Each chiller has its reference COP in chillers.csv. To take it from the document's defaults instead, leave that
# column blank and write them here, by cooling capacity in US tons of refrigeration. These figures are invented.
# tables:
#   chillers:
#     inputs:
#       COP_RE:
#         otherwise: 5.0 if cooling_capacity <= 400 else 5.5

# Each criterion of the document, by its number. Each project declares whether it meets it, and names its evidence.
criteria:
  1:
    about: A sample criterion. Say here what the document's first criterion asks.
  # One that asks for a figure can be tested instead:
  # 2:
  #   about: What the second criterion asks.
  #   conditions:
  #     - {table: chillers, about: Cooling capacity, test: cooling_capacity <= 1234}
