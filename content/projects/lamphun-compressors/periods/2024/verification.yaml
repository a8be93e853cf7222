# Invented: no such entity exists, and nothing here was verified.
entity: Example Assurance Co., Ltd.
entity_reference: EXAMPLE-TPE-1
team:
  - role: Team leader
  - role: Energy specialist
  - role: Technical reviewer
started: 2025-02-03
date: 2025-04-18
site_visit: {date: 2025-02-18, until: 2025-02-19, place: The Lamphun plant, notes: All three compressors and their meters were seen.}
assurance: reasonable
opinion: positive
statement: >-
  In our opinion the monitoring report states the period's emission reductions fairly, and they were worked out
  as the methodology and the monitoring plan require.
inputs_digest: 5757ecc92c0421a517eb608d1c4c14da01d3b92f2dba9cd08ca91c216f45424f
assessments:
  eligibility: The name plates of all three compressors match their specifications. Both criteria are met.
  implementation: C1 and C2 ran throughout. C3 went into service on 18 March 2024, as its handover record shows.
  calibration: The meter of C1 was out of calibration from 11 May to 31 August. The report deducts 1% for that time.
  data: We compared every monthly total with the loggers and recalculated the result from the workbook.
  double_counting: The participants confirmed in writing that the project is registered under no other scheme.
  changes: C3 was added. It meets the criteria, and is monitored like the others.
requests:
  - id: CAR-1
    type: CAR
    request: The first report left out the lapse in the calibration of meter PM-101.
    response: The calibration record was completed, and the deduction now applies.
    status: closed
  - id: CL-1
    type: CL
    request: Explain why all three compressors used less in April.
    response: The plant closed for Songkran. The notes now say so.
    status: closed
  - id: FAR-1
    type: FAR
    request: Book each calibration at least two months before the last one runs out.
    response: The maintenance calendar now holds a reminder.
    status: open
documents:
  - The monitoring report for 2024, and its workbook
  - evidence/specifications.txt
  - evidence/calibrations.txt
  - evidence/service-contract.txt
verified: {2024: 128}
allocation:
  Example Devices Thailand: 64
  Example Devices Japan: 64
