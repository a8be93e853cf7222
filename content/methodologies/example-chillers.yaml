# Invented: this stands in for an approved methodology, and nothing in it comes from one.
include: [pattern-chiller]
code: EX_CHILLER
version: "01.0"
title: Efficient centrifugal chillers
invented: yes

criteria:
  1:
    about: Each chiller is centrifugal, and cools no more than 1,500 tons of refrigeration.
    conditions:
      - {table: chillers, about: Cooling capacity, test: cooling_capacity <= 1500}
  2:
    about: The refrigerant of the chillers that were replaced is recovered.
