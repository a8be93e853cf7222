format: 1
example: yes
title: Candidate compressors at a packaging plant in Chonburi
location: Chonburi (ชลบุรี), Thailand
methodology: TH_AM002
version: "02.0"
participants: [บริษัท ตัวอย่าง แพ็กเกจจิ้ง จำกัด (Example Packaging Thailand)]

factories:
  - id: F1
    supply: both
    EF_grid: {value: 0.4857 tCO2/MWh, source: Invented grid factor}
    captive_method: default
    fuel: natural gas
    captive_capacity: 6 MW
    captive_renewable: no

compressors:
  - {id: K1, motor_power: 132, stages: 2, SP_PJ: 5.43, P_d_PJ: 0.7, T_s_PJ: 305, inverter: no, oil_free: yes,
     semiconductor_process: yes, checks_per_year: 2}
  - {id: K2, motor_power: 110, stages: 2, SP_PJ: 5.38, P_d_PJ: 0.7, T_s_PJ: 305, inverter: yes, oil_free: yes,
     semiconductor_process: yes}

plan:
  EC_PJ:
    estimate: {K1: 800 MWh, K2: 520 MWh}

eligibility:
  1:
    statement: K2 is quoted with an inverter. We have asked the maker for a fixed-speed model.
