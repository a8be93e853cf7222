format: 1
example: yes
title: Compressors and chillers at an assembly plant in Korat
reference: EXAMPLE-4
location: Nakhon Ratchasima (นครราชสีมา), Thailand
methodology: [TH_AM002-02.0, EX_CHILLER]
registered: 2025-03-10
operating_from: 2025-01-01
crediting_period: {start: 2025-01-01, end: 2034-12-31}
timezone: Asia/Bangkok
participants:
  - บริษัท ตัวอย่าง ไมโคร จำกัด (Example Micro Thailand)
  - 見本マイクロ株式会社 (Example Micro Japan)

factories:
  - id: F1
    name: โรงงานโคราช
    supply: grid
    EF_grid: {value: 0.4857 tCO2/MWh, source: Invented grid factor at validation}

plan:
  EC_PJ:
    option: C
    source: A class 1 meter on each machine's feeder
    method: One logger stores all four meters, and the utilities engineer checks it each month.
    frequency: Continuously, logged each hour
    estimate: {C1: 1080 MWh, C2: 660 MWh, CH1: 1800 MWh, CH2: 1220 MWh}

# One logger records all four machines. The id says which methodology each column counts under.
readings:
  - file: logger-*.csv
    time: Timestamp
    interval: 1 h
    stamp: start
    columns:
      AC-1: {id: C1}
      AC-2: {id: C2}
      CH-1: {id: CH1}
      CH-2: {id: CH2}

changes:
  - {date: 2025-10-01, reason: The utilities team took over the monitoring from the contractor.}

eligibility:
  TH_AM002:
    1:
      statement: Both are two-stage, fixed-speed, oil-free machines that supply the assembly lines.
      evidence: [evidence/specifications.txt]
    2:
      statement: The maker services each machine twice a year.
  EX_CHILLER:
    1:
      statement: Both are centrifugal chillers of 600 tons.
      evidence: [evidence/specifications.txt]
    2:
      met: yes
      statement: A licensed contractor recovered the refrigerant of the two old chillers.
      evidence: [evidence/refrigerant.txt]

structure:
  - role: Plant manager
    duties: Approves the monitoring report and answers the third-party entity.
  - role: Utilities engineer
    duties: Collects the readings, checks them each month, and keeps the meters calibrated.
