format: 1
example: yes
title: Air jet looms at a weaving mill in Samut Sakhon
reference: EXAMPLE-2
location: Samut Sakhon (สมุทรสาคร), Thailand
methodology: TH_AM004
version: "01.0"
registered: 2023-08-21
operating_from: 2023-04-01
crediting_period: {start: 2023-04-01, end: 2030-03-31}
participants:
  - บริษัท ตัวอย่าง สิ่งทอ จำกัด (Example Textiles Thailand)
  - 見本繊維株式会社 (Example Textiles Japan)

factories:
  - id: M1
    name: โรงทอสมุทรสาคร
    supply: grid
    EF_grid: {value: 0.4857 tCO2/MWh, source: Invented grid factor at validation}

plan:
  AP_PJ:
    option: C
    source: The looms' length counters
    method: The weaving supervisor records each counter, and compares the totals with the rolls inspected.
    frequency: Each shift, totalled each month
    estimate: {L190: 6600 km, L230: 3900 km}

eligibility:
  1:
    statement: Ninety looms of 2006 gave way to looms with a shaped reed tunnel and nozzle pressure sensors.
  2:
    statement: The loom maker tested both types on the mill's own fabrics.
    evidence: [evidence/air-tests.txt]

structure:
  - role: Plant manager
    duties: Approves the monitoring report and answers the third-party entity.
  - role: Weaving supervisor
    duties: Collects the readings, checks them each month, and keeps the meters calibrated.
  - role: Coordinator in Japan
    duties: Compiles the report, and keeps the records for two years after the last credits are issued.
