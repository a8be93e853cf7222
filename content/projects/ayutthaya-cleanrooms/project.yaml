format: 1
example: yes
title: Displacement ventilation at a sensor plant in Ayutthaya
reference: EXAMPLE-3
location: Ayutthaya (พระนครศรีอยุธยา), Thailand
methodology: TH_AM006
version: "01.0"
participants:
  - บริษัท ตัวอย่าง เซนเซอร์ จำกัด (Example Sensors Thailand)
  - 見本センサ株式会社 (Example Sensors Japan)

factories:
  - id: F1
    name: โรงงานอยุธยา
    semiconductor_plant: yes
    supply: captive
    captive_method: measured
    fuel: natural gas
    NCV_fuel: {value: 36.6 MJ/Nm3, source: The gas supplier's invented analysis}

plan:
  EC_PJ:
    source: The building management system's meters
    method: The system exports each meter's running total, and the facility engineer checks it each month.
    frequency: Continuously, read each midnight
    estimate: {U1: 215 MWh, U2: 205 MWh, U3: 290 MWh}
  FC_PJ:
    source: The gas meter of the power house
    method: The engine's operator reads it at the month's end.
    frequency: Continuously, totalled each month
    estimate: 7000000 Nm3
  EG_PJ:
    source: The generator's output meter
    method: The engine's operator reads it at the month's end.
    frequency: Continuously, totalled each month
    estimate: 29000 MWh

# The building management system exports each meter's running total once a day.
readings:
  - file: bms-*.csv
    time: [Date, Time]
    kind: register
    rollover: 1000000
    columns:
      AHU-1: {id: U1, parameter: EC_PJ, unit: kWh}
      AHU-2: {id: U2, parameter: EC_PJ, unit: kWh}
      AHU-3: {id: U3, parameter: EC_PJ, unit: kWh}

eligibility:
  1: {statement: The units discharge at floor level in the plant's two cleanrooms., evidence: [evidence/design.txt]}
  2: {statement: "Each unit is one casing with its coil, filter and fan."}
  3: {statement: The wafer room is class 6 and the assembly room class 7., evidence: [evidence/design.txt]}
  4: {statement: The units have no heater and no humidifier.}

structure:
  - role: Plant manager
    duties: Approves the monitoring report and answers the third-party entity.
  - role: Facility engineer
    duties: Collects the readings, checks them each month, and keeps the meters calibrated.
  - role: Coordinator in Japan
    duties: Compiles the report, and keeps the records for two years after the last credits are issued.
