format: 1
code: TH_AM006
version: "01.0"
title: Displacement ventilation in semiconductor cleanrooms
approved: 21 August 2017
summary: >-
  A cleanroom is supplied with slow air from low down, in place of air mixed in from the ceiling, so its fans
  move less air at a lower pressure. The units' metered electricity gives the project emissions. Scaled by the
  ratio of the two motive powers, it gives the reference emissions.
include: [electricity]

emission_sources:
  - {case: reference, about: Electricity that mixing ventilation units would use}
  - {case: reference, about: "Electricity for outdoor-air units, chillers and exhaust fans", counted: no}
  - {case: project, about: Electricity that the displacement ventilation units use}
  - {case: project, about: "Electricity for outdoor-air units, chillers and exhaust fans", counted: no}

interpretations:
  cleanroom-airflow: >-
    A cleanroom's airflow is fixed in advance: its own stated value, or else the sum over its units that are in
    service at any time in the period.
  outdoor-air: >-
    The airflow of outdoor-air processing units, where it is given, is added to the cleanroom's (section I).
    This lowers the result.
  fan-efficiency: >-
    The document takes the fans of both systems to be equally efficient, so efficiency cancels and only the ratio
    of motive powers is worked out.

constants:
  P_d_RE:
    {about: Discharge pressure of the reference units, symbol: "P_{d,RE,j,k}", value: 1200, unit: Pa, section: I}

lookups:
  air_changes:
    about: Air changes that a cleanliness class requires
    symbol: T_{vent}
    key: Class (ISO 14644-1, or FED-STD-209E)
    unit: 1/h
    section: I
    values: {6: 80, 7: 40, 1000: 80, 10000: 40}

tables:
  factories:
    index: k
    inputs:
      semiconductor_plant: {about: The factory makes semiconductors, type: yes/no, section: D}

  cleanrooms:
    title: Cleanrooms
    row: cleanroom
    parent: factories
    index: j
    inputs:
      V_cr:
        about: Volume of the cleanroom
        symbol: V_{cr,j,k}
        unit: m³
        plausible: [5, 2000000]
        source: The cleanroom's design document
        section: I
      class: &class
        about: Cleanliness class
        unit: "-"
        prefixes: [ISO, FED-STD-209E, class, クラス]
        plausible: [1, 1000000]
        source: The cleanroom's design document
        section: I
      P_d_PJ:
        about: Discharge pressure of the project's units
        symbol: P_{d,PJ,j,k}
        unit: Pa
        plausible: [20, 10000]
        source: The units' design document or specification
        section: I
      AFR_PJ:
        about: Airflow of the project's units into the cleanroom
        symbol: AFR_{PJ,j,k}
        unit: m³/s
        plausible: [0.01, 20000]
        otherwise: sum(units.AFR_PJ)
        source: The units' design document or specification
        section: F.2
      AFR_outdoor:
        about: Airflow of outdoor-air processing units into the cleanroom
        symbol: AFR_{outdoor,j,k}
        unit: m³/s
        plausible: [0, 2000]
        default: 0
        section: I
    rules:
      T_vent:
        about: Air changes required
        symbol: T_{vent,j,k}
        formula: air_changes[class]
        unit: 1/h
        section: I
      AFR_RE:
        about: Airflow of the reference units
        symbol: AFR_{RE,j,k}
        formula: V_cr * T_vent / 3600
        unit: m³/s
        section: F.2
      power_ratio:
        about: Motive power of the reference units over that of the project's
        symbol: L_{RE/PJ,j,k}
        formula: P_d_RE * AFR_RE / (P_d_PJ * (AFR_PJ + AFR_outdoor))
        unit: "-"
        section: F.2
    checks:
      airflow-differs:
        when: given(AFR_PJ)
        test: AFR_PJ >= 0.98 * sum(units.AFR_PJ)
        severity: warning
        on: AFR_PJ
        message: >-
          The airflow stated for {id} is less than that of its units together. The stated value is used, which
          raises the reductions.

  units:
    title: Ventilation units
    row: unit
    parent: cleanrooms
    index: i
    inputs:
      AFR_PJ:
        about: Airflow of the unit
        symbol: AFR_{PJ,i,j,k}
        unit: m³/s
        plausible: [0.01, 1000]
        source: The unit's design document or specification
        section: F.2
      velocity: {about: Design velocity of the discharged air, unit: m/s, plausible: [0.01, 20], section: D}
      cooling_coil: {about: Has a cooling coil, type: yes/no, section: D}
      filter: {about: Filter, type: choice, choices: [HEPA, ULPA, other], section: D}
      supply_fan: {about: Has a supply fan, type: yes/no, section: D}
      design_class: {<<: *class, about: Cleanliness class that the unit is designed for, source: null, section: D}
      cooling_only: {about: Supplies cooled air only, type: yes/no, section: D}
    monitored:
      EC_PJ:
        about: Electricity used by the unit
        symbol: EC_{PJ,DV,i,j,k,p}
        unit: MWh
        source: Meter readings
        method: >-
          An electricity meter, certified to a national or international standard and calibrated, logs the use.
          The records are checked each month.
        frequency: Continuously
        section: F.2
    rules:
      RE:
        about: Reference emissions
        symbol: RE_{i,j,k,p}
        formula: EC_PJ * power_ratio * EF_elec
        unit: tCO2
        section: F.2
      PE:
        about: Project emissions
        symbol: PE_{i,j,k,p}
        formula: EC_PJ * EF_elec
        unit: tCO2
        section: G
    checks:
      # Not from the document: these units have no rated power, and kWh taken as MWh must not pass in silence.
      above-air-power:
        when: given(AFR_PJ)
        test: EC_PJ * 1000000 / (days * 24) <= 50 * P_d_PJ * AFR_PJ
        severity: warning
        message: >-
          {id} used {EC_PJ}, more than 50 times the energy that moving {AFR_PJ} at {P_d_PJ} takes. Check whether
          its readings are in kWh.

totals:
  RE: {about: Reference emissions, symbol: RE_p, formula: sum(units.RE), unit: tCO2, section: F.2}
  PE: {about: Project emissions, symbol: PE_p, formula: sum(units.PE), unit: tCO2, section: G}
  ER: {about: Emission reductions, symbol: ER_p, formula: RE - PE, unit: tCO2, section: H}

criteria:
  1:
    about: >-
      The units stand in the cleanroom of a semiconductor plant, and are designed to discharge air at over
      0.5 m/s and at most 1.0 m/s.
    conditions:
      - {table: factories, about: Semiconductor plant, test: semiconductor_plant}
      - {table: units, about: Discharge velocity, test: 0.5 < velocity <= 1.0}
  2:
    about: Each unit combines a cooling coil, a HEPA or ULPA filter and a supply fan.
    conditions:
      - {table: units, about: Cooling coil, test: cooling_coil}
      - {table: units, about: Filter, test: "filter in ['HEPA', 'ULPA']"}
      - {table: units, about: Supply fan, test: supply_fan}
  3:
    about: Each unit is designed for class 6 or class 7 of ISO 14644-1:2015, and serves a room of such a class.
    conditions:
      - {table: units, about: Design class of the unit, test: design_class in air_changes}
      - {table: units, about: Class of its cleanroom, test: class in air_changes}
  4:
    about: The units deliver nothing but cooled air.
    conditions:
      - {table: units, about: Cooled air only, test: cooling_only}

examples:
  # AFR_RE = 4500 × 80 / 3600 = 100. The ratio is 1200 × 100 / (600 × 80) = 2.5. PE = 500 × 0.5.
  two-units:
    start: 2025-01-01
    end: 2025-12-31
    tables:
      factories:
        - {id: F1, supply: grid, EF_grid: 0.5, semiconductor_plant: yes}
      cleanrooms:
        - {id: R1, V_cr: 4500, class: 6, P_d_PJ: 600}
      units:
        - &unit
          id: U1
          AFR_PJ: 50
          velocity: 0.8
          cooling_coil: yes
          filter: HEPA
          supply_fan: yes
          design_class: 6
          cooling_only: yes
        - {<<: *unit, id: U2, AFR_PJ: 30, velocity: 1.0}
    readings:
      EC_PJ: {U1: 310, U2: 190}
    expect: {R1.AFR_RE: 100, R1.power_ratio: 2.5, RE: 625, PE: 250, claimable: 375, eligibility: met}
