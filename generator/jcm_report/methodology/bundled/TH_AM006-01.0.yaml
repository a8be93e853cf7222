format: 1
code: TH_AM006
version: "01.0"
title: Displacement ventilation in semiconductor cleanrooms
official_title: >-
  Installation of Displacement Ventilation Air Conditioning Unit in the Cleanroom of Semiconductor Manufacturing Factory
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

terms:
  Displacement ventilation: >-
    Conditioned air enters slowly, at under 1.0 m/s, near the floor or part of the way up the room. It spreads across
    the floor, and lifts the warmer air out of the occupied zone towards the ceiling.
  Displacement ventilation air conditioning unit: >-
    A unit that delivers conditioned air by displacement ventilation. Outdoor-air processing units do not count.
  Mixing ventilation: >-
    The conventional way. Clean, conditioned air comes down from the ceiling, in turbulent or laminar flow, and
    dilutes the warmer air of the room.
  Mixing ventilation air conditioning unit: A unit that delivers conditioned air by mixing ventilation.
  Airborne particulate cleanliness class: >-
    A grade of cleanliness, set by the most particles that a cubic metre or cubic foot of air may hold.
  Outdoor-air processing unit: >-
    A unit that takes in fresh air, to ventilate a cleanroom or hold it at a set overpressure. Its filters and coils
    first bring that air to the temperature, humidity and cleanliness that are needed.

interpretations:
  monitoring-options: >-
    This file was written without the methodology's own monitoring sheets. Where a project states no monitoring
    option, fuel is taken to be under option B and all else under option C, as in the sheets of TH_AM002.
  cleanroom-airflow: >-
    A cleanroom's airflow is fixed in advance: its own stated value, or else the most that its units ever
    supplied together, up to the period's end. So it neither falls when a unit leaves nor doubles when one is
    replaced. Where units come or go, a warning asks for the design value.
  room-class: >-
    The reference takes the air changes of the cleanroom's class. Where that is stricter than the class that a unit
    is designed for, criterion 3 is still met, and a warning says so.
  outdoor-air: >-
    The airflow of outdoor-air processing units, where it is given, is added to the cleanroom's (section I).
    This lowers the result.
  fan-efficiency: >-
    The document takes the fans of both systems to be equally efficient, so efficiency cancels and only the ratio
    of motive powers is worked out.

constants:
  P_d_RE:
    about: Discharge pressure of the reference units
    symbol: P_{d,RE,j,k}
    value: 1200
    unit: Pa
    source: Interviews with a maker of mixing ventilation units
    section: I

lookups:
  air_changes:
    about: Air changes that a cleanliness class requires
    symbol: T_{vent}
    key: Class (ISO 14644-1, or FED-STD-209E)
    unit: 1/h
    section: I
    source: Documents on the web, which the methodology does not name
    values: {6: 80, 7: 40, 1000: 80, 10000: 40}

tables:
  factories:
    index: k
    inputs:
      EF_grid:
        source: >-
          The latest “Grid Emission Factor (GEF) of Thailand” at validation, as endorsed by the Thailand Greenhouse Gas
          Management Organization, unless the Joint Committee directs otherwise
        remark: The value stays fixed after validation.
        usual: {low: 0.25, high: 0.8, source: "Our judgement: a wide band around the factors of the Thai grid."}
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
        section: I
      P_d_PJ:
        about: Discharge pressure of the project's units
        symbol: P_{d,PJ,j,k}
        unit: Pa
        plausible: [20, 10000]
        mistaken_units: [mmAq]
        usual:
          low: 150
          high: 1500
          source: "Our judgement: from what a HEPA filter alone takes to somewhat above the reference."
        source: The units' design document or specification
        section: I
      AFR_PJ:
        about: Airflow of the project's units into the cleanroom
        symbol: AFR_{PJ,j,k}
        unit: m³/s
        plausible: [0.01, 20000]
        otherwise: peak(units.AFR_PJ)
        source: The units' design document or specification
        section: F.2
      AFR_outdoor:
        about: Airflow of outdoor-air processing units into the cleanroom
        symbol: AFR_{outdoor,j,k}
        unit: m³/s
        plausible: [0, 2000]
        default: 0
        remark: The document gives no default. Where no airflow is stated, this file counts none.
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
        usual:
          high: 8
          source: "Our judgement: a third of the reference's airflow at under half its pressure."
          if_high: >-
            This is the ratio of reference to project emissions. Check V_cr, P_d_PJ and the airflow, and that every
            unit is listed.
        section: F.2
      # The units have no rated power, so their electricity is held against the power that their air carries.
      fan_power:
        about: The units' electricity over the cleanroom's airflow × pressure
        for_checks: yes
        formula: sum(units.EC_PJ) * 1000000 / (24 * max(units.days) * P_d_PJ * AFR_PJ)
        unit: "-"
        usual:
          - when: not all(given(units.AFR_PJ))
            low: 0.15
            high: 5
            source: &fan_power >-
              Our judgement: a fan at its design point needs about 1.2 to 3 times the power in its air. The rest is
              room for losses within the unit, and for slow running.
            if_low: &too_little >-
              No fan moves that air on so little. Check the unit of the electricity (MWh taken as kWh), and of AFR_PJ
              and P_d_PJ.
            if_high: &too_much >-
              Check the unit of the electricity (kWh taken as MWh gives 1,000 times too much), that the meter serves
              nothing else, and the units of AFR_PJ and P_d_PJ.
      # By the room, since one of several units may stand by.
      fan_power_by_units:
        about: The units' electricity over their airflow × pressure
        for_checks: yes
        formula: sum(units.EC_PJ) * 1000000 / (24 * P_d_PJ * sum(units.AFR_PJ * units.days))
        unit: "-"
        usual: {low: 0.15, source: *fan_power, if_low: *too_little}
    checks:
      airflow-differs:
        when: given(AFR_PJ)
        test: AFR_PJ >= 0.98 * peak(units.AFR_PJ)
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
      design_class: {<<: *class, about: Cleanliness class that the unit is designed for, section: D}
      cooling_only: {about: Supplies cooled air only, type: yes/no, section: D}
    monitored:
      EC_PJ:
        about: Electricity used by the unit
        symbol: EC_{PJ,DV,i,j,k,p}
        unit: MWh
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
      fan_power:
        about: The unit's electricity over its airflow × pressure
        for_checks: yes
        formula: EC_PJ * 1000000 / (24 * days * P_d_PJ * AFR_PJ)
        unit: "-"
        usual: {high: 5, code: above-air-power, source: *fan_power, if_high: *too_much}
    checks:
      room-class-stricter:
        when: design_class in air_changes and class in air_changes
        test: air_changes[design_class] >= air_changes[class]
        severity: warning
        on: design_class
        message: >-
          {id} is designed for class {design_class}, but its cleanroom is of class {class}, so it is credited with
          twice the air changes that it is built for. Check both classes.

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
