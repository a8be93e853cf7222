format: 1
code: TH_AM002
version: "02.0"
title: Multi-stage oil-free air compressors
approved: 21 August 2017
summary: >-
  A semiconductor plant installs air compressors that need less power for each cubic metre than the best of
  their size on the Thai market. Their metered electricity gives the project emissions. Scaled by the ratio of
  the two specific powers, it gives the reference emissions.
include: [electricity]

emission_sources:
  - {case: reference, about: Electricity that reference compressors would use}
  - {case: project, about: Electricity that the project's compressors use}

interpretations:
  suction-pressure: >-
    The last bracket of the corrected specific power divides by the compressor's own suction pressure, as in
    section I. The published sheet appears to use the standard suction pressure there. The two agree at the
    default of 0.101 MPa.
  periodical-checks: >-
    Criterion 2 is met by more than one planned check a year, so one is too few. Only checks by the maker or its
    authorised agent count (section B).

constants:
  k: {about: Heat capacity ratio of dry air, value: 1.4, unit: "-", section: I}
  P_atm: {about: Atmospheric pressure, value: 0.101, unit: MPa, section: I}
  T_s_sc:
    {about: Suction temperature at the specific conditions, symbol: "T_{s,PJ,sc}", value: 293.0, unit: K, section: I}
  P_s_sc:
    about: Suction pressure at the specific conditions, absolute
    symbol: P_{s,PJ,sc}
    value: 0.101
    unit: MPa
    section: I
  P_d_sc:
    about: Discharge pressure at the specific conditions, absolute
    symbol: P_{d,PJ,sc}
    value: 0.801
    unit: MPa
    section: I

lookups:
  reference_SP:
    about: Reference specific power by motor size
    symbol: SP_{RE}
    key: Motor power, kW
    unit: kW·min/m³
    section: I
    values: {55: 5.73, 75: 6.00, 110: 5.67, 132: 5.84, 145: 6.14, 160: 5.65, 200: 5.49}

tables:
  compressors:
    title: Air compressors
    row: compressor
    parent: factories
    index: i
    inputs:
      motor_power:
        about: Nominal output of the motor
        unit: kW
        plausible: [1, 5000]
        source: The maker's specification
        section: B
      stages:
        about: Number of compression stages
        symbol: m_i
        type: whole number
        unit: "-"
        plausible: [1, 10]
        source: The maker's specification
        section: I
      FAD:
        about: Free air delivery
        unit: m³/min
        plausible: [0.1, 1000]
        source: The maker's specification
        section: B
      SP_PJ:
        about: Specific power at the project's conditions
        symbol: SP_{PJ,i}
        unit: kW·min/m³
        plausible: [2, 20]
        otherwise: motor_power / FAD
        source: The maker's quotation or acceptance test
        section: I
      P_d_PJ:
        about: Discharge pressure, gauge
        symbol: P_{d,PJ,i}
        unit: MPa
        pressure: gauge
        plausible: [0.1, 2.5]
        source: The maker's specification
        section: I
      T_s_PJ:
        about: Suction temperature
        symbol: T_{s,PJ,i}
        unit: K
        plausible: [250, 340]
        source: The maker's specification
        section: I
      P_s_PJ:
        about: Suction pressure, absolute
        symbol: P_{s,PJ,i}
        unit: MPa
        pressure: absolute
        plausible: [0.05, 0.2]
        default: 0.101
        section: I
      inverter: {about: Driven by an inverter, type: yes/no, section: D}
      oil_free: {about: Oil-free, type: yes/no, section: D}
      semiconductor_process: {about: Serves a semiconductor process, type: yes/no, section: D}
      checks_per_year:
        about: Periodical checks planned each year
        unit: "-"
        plausible: [0, 366]
        section: D
    monitored:
      EC_PJ:
        about: Electricity used by the compressor
        symbol: EC_{PJ,i,p}
        unit: MWh
        capacity: motor_power
        source: Meter readings
        method: >-
          An electricity meter, certified to a national or international standard and calibrated, logs the use.
          The records are checked each month.
        frequency: Continuously
        section: F.2
    rules:
      SP_RE_sc:
        about: Specific power of the reference compressor
        symbol: SP_{RE,sc,i}
        formula: reference_SP[motor_power]
        unit: kW·min/m³
        section: I
      SP_PJ_sc:
        about: Specific power, corrected to the specific conditions
        symbol: SP_{PJ,sc,i}
        formula: >-
          SP_PJ * (T_s_sc / T_s_PJ)
          * (((P_d_sc / P_s_sc) ** ((k - 1) / (stages * k)) - 1)
          / (((P_d_PJ + P_atm) / P_s_PJ) ** ((k - 1) / (stages * k)) - 1))
        unit: kW·min/m³
        section: I
      RE:
        about: Reference emissions
        symbol: RE_{i,p}
        formula: EC_PJ * (SP_RE_sc / SP_PJ_sc) * EF_elec
        unit: tCO2
        section: F.2
      PE:
        about: Project emissions
        symbol: PE_{i,p}
        formula: EC_PJ * EF_elec
        unit: tCO2
        section: G
    checks:
      # Not from the document: a loss-free, two-stage adiabatic compressor needs about 4.05.
      specific-power-low:
        test: SP_PJ_sc >= 4
        severity: warning
        on: SP_PJ
        message: >-
          The corrected specific power of {id} is {SP_PJ_sc}, less than a loss-free two-stage compressor needs.
          Check SP_PJ, FAD and the pressures.
      specific-power-differs:
        when: given(FAD)
        test: abs(SP_PJ * FAD / motor_power - 1) <= 0.02
        severity: warning
        on: SP_PJ
        message: >-
          SP_PJ of {id} is {SP_PJ}, more than 2% from its motor power ({motor_power}) over its FAD ({FAD}).
          SP_PJ is used.

totals:
  RE: {about: Reference emissions, symbol: RE_p, formula: sum(compressors.RE), unit: tCO2, section: F.2}
  PE: {about: Project emissions, symbol: PE_p, formula: sum(compressors.PE), unit: tCO2, section: G}
  ER: {about: Emission reductions, symbol: ER_p, formula: RE - PE, unit: tCO2, section: H}

criteria:
  1:
    about: >-
      Each compressor is oil-free, has several stages and no inverter, has one of the seven listed motor sizes,
      and serves semiconductor manufacturing.
    conditions:
      - {table: compressors, about: Inverter drive, test: not inverter}
      - {table: compressors, about: Compression stages, test: stages >= 2}
      - {table: compressors, about: Oil-free, test: oil_free}
      - {table: compressors, about: Motor power, test: motor_power in reference_SP}
      - {table: compressors, about: Semiconductor process, test: semiconductor_process}
  2:
    about: The maker or its authorised agent is due to check each compressor more than once a year.
    conditions:
      - {table: compressors, about: Checks planned each year, test: checks_per_year > 1}

periodical_checks: {table: compressors, per_year: checks_per_year}

examples:
  # At the specific conditions the correction is 1. RE = (900 × 5.65 / 5 + 400 × 6 / 5) × 0.5 = 748.5.
  at-the-specific-conditions:
    start: 2025-01-01
    end: 2025-12-31
    tables:
      factories:
        - {id: F1, supply: grid, EF_grid: 0.5}
      compressors:
        - &compressor
          id: C1
          motor_power: 160
          stages: 2
          SP_PJ: 5
          P_d_PJ: 0.7
          T_s_PJ: 293
          inverter: no
          oil_free: yes
          semiconductor_process: yes
          checks_per_year: 2
        - {<<: *compressor, id: C2, motor_power: 75}
    readings:
      EC_PJ: {C1: 900, C2: 400}
    expect: {C1.SP_PJ_sc: 5, RE: 748.5, PE: 650, ER: 98.5, claimable: 98, eligibility: met}
  # SP = 160 / 32 = 5, × 293 / 300. EF = 3.6 × 100 / 36 × 0.0726 = 0.726. One check a year is too few.
  warm-air-on-captive-power:
    start: 2025-01-01
    end: 2025-12-31
    tables:
      factories:
        - {id: F1, supply: captive, captive_method: efficiency, eta_elec: 36, fuel: diesel}
      compressors:
        - {<<: *compressor, SP_PJ: null, FAD: 32, T_s_PJ: 300, checks_per_year: 1}
    readings:
      EC_PJ: {C1: 293}
    expect: {F1.EF_elec: 0.726, RE: 246.114, PE: 212.718, claimable: 0, eligibility: not met}
