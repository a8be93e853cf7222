# Thailand's Provincial Electricity Authority.
# This follows public descriptions of these downloads, and has not been tried on a customer's own file.
name: a load profile from PEA
headings: [RATE A, RATE B, RATE C]
# Each quarter of an hour stands under the one tariff that applies. The same columns serve for kW and for kWh.
columns: [RATE A, RATE B, RATE C]
answers:
  stamp: end
  date_order: dmy
