start: 2024-01-01
end: 2024-12-31
prepared: {by: Example Devices Thailand, role: Utilities engineer, date: 2025-01-20}
approved: {by: Example Devices Thailand, role: Plant manager, date: 2025-01-27}

answers:
  - code: calibration-lapsed
    id: C1
    answer: >-
      The laboratory had no free date before September. The meter was then found well within its class, and
      we accept the deduction of 1%.
    evidence: [evidence/calibrations.txt]
