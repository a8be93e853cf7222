# Invented: no such entity exists, and nothing here was verified.
entity: Example Assurance Co., Ltd.
team:
  - role: Team leader
  - role: Technical reviewer
started: 2024-02-05
date: 2024-03-29
site_visit: {date: 2024-02-20, place: The Lamphun plant}
assurance: reasonable
opinion: positive
inputs_digest: 60e61fa2a830544a7d777159388fe0ab9b687b78e829ddcf259b6d538a2e8d71
assessments:
  eligibility: Both compressors match their specifications and meet the two criteria.
  implementation: The compressors run as the project design describes.
  calibration: Both meters were in calibration throughout.
  data: The monthly totals agree with the loggers.
  double_counting: The project is registered under no other scheme.
  changes: None.
verified: {2023: 51}
issued: {date: 2024-09-12, reference: EXAMPLE-1-01, tonnes: 51}
allocation:
  Example Devices Thailand: 25
  Example Devices Japan: 26
