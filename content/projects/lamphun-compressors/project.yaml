format: 1
example: yes
title: Oil-free air compressors at a wafer plant in Lamphun
reference: EXAMPLE-1
location: Lamphun (ลำพูน), Thailand
methodology: TH_AM002
version: "02.0"
registered: 2023-10-02
operating_from: 2023-07-01
crediting_period: {start: 2023-07-01, end: 2033-06-30}
participants:
  - บริษัท ตัวอย่าง ดีไวซ์ จำกัด (Example Devices Thailand)
  - 見本デバイス株式会社 (Example Devices Japan)

factories:
  - id: F1
    name: โรงงานลำพูน
    supply: grid
    EF_grid: {value: 0.4857 tCO2/MWh, source: Invented grid factor at validation}

plan:
  EC_PJ:
    option: C
    source: A class 1 meter on each compressor's feeder
    method: A logger stores each meter's total, and the utilities engineer checks it each month.
    frequency: Continuously, totalled each month
    estimate: {C1: 1000 MWh, C2: 980 MWh, C3: 430 MWh}

eligibility:
  1:
    statement: All three are two-stage, fixed-speed, oil-free machines that supply the wafer lines.
    evidence: [evidence/specifications.txt]
  2:
    statement: The maker's agent services each machine twice a year under contract.
    evidence: [evidence/service-contract.txt]

structure:
  - role: Plant manager
    duties: Approves the monitoring report and answers the third-party entity.
  - role: Utilities engineer
    duties: Collects the readings, checks them each month, and keeps the meters calibrated.
  - role: Coordinator in Japan
    duties: Compiles the report, and keeps the records for two years after the last credits are issued.
