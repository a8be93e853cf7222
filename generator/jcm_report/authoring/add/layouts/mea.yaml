# Bangkok's Metropolitan Electricity Authority.
# This follows public descriptions of these downloads, and has not been tried on a customer's own file.
name: a load profile from MEA
headings: [MEA No., Component, Date Time, Value]
# Rows of real and of reactive power take turns.
columns: [Value]
where: {Component: E-MAX-KW-IMP}
unit: kW
answers:
  stamp: end
  date_order: mdy
