format: 1
example: yes
title: Solar power on the roofs of a parts factory in Rayong
reference: EXAMPLE-5
location: Rayong (ระยอง), Thailand
methodology: EX_SOLAR
registered: 2025-02-17
operating_from: 2025-01-01
crediting_period: {start: 2025-01-01, end: 2034-12-31}
participants:
  - บริษัท ตัวอย่าง พาร์ท จำกัด (Example Parts Thailand)
  - 見本部品株式会社 (Example Parts Japan)

solar_systems:
  - {id: PV1, name: Press shop roof, rated_power: 990 kWp, own_use_metered: no, source: Handover record}
  - {id: PV2, name: Warehouse roof, rated_power: 480 kWp, own_use_metered: no, source: Handover record, from: 2025-06-01}

plan:
  EG:
    option: C
    source: A class 1 meter at each system's connection
    method: The utilities engineer reads each meter at the month's end, and compares it with the inverters.
    frequency: Continuously, totalled each month
    estimate: {PV1: 1430 MWh, PV2: 690 MWh}

eligibility:
  1:
    met: yes
    statement: Both systems are new, and feed the factory's own switchboard.
    evidence: [evidence/handover.txt]
  2:
    met: yes
    statement: The panels' maker supplied both certificates.
    evidence: [evidence/handover.txt]

structure:
  - role: Plant manager
    duties: Approves the monitoring report and answers the third-party entity.
  - role: Utilities engineer
    duties: Collects the readings, checks them each month, and keeps the meters calibrated.
