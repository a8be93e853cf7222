# It follows public descriptions of these downloads, and has not been tried on a customer's own file.
name: a load profile from MEA, Bangkok's Metropolitan Electricity Authority
headings: [MEA No., Component, Date Time, Value]
# Rows of real and of reactive power take turns.
columns: [Value]
where: {Component: E-MAX-KW-IMP}
unit: kW
answers:
  stamp: end
  date_order: mdy
