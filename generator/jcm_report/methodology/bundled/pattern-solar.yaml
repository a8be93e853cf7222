# The shape that solar methodologies share. It holds no approved code, value or criterion: the file that includes it
# gives those, and the value of EF_RE.
pattern: solar
summary: >-
  Solar panels supply electricity that would otherwise have come from fossil fuel. Their metered AC output, times a
  stated factor, gives the reference emissions. Project emissions are nil, or those of the system's own use where that
  is metered.

emission_sources:
  - {case: reference, about: Electricity that the solar systems' output replaces}
  - {case: project, about: "Electricity that the solar systems use themselves, where it is metered"}

constants:
  EF_RE: {about: Reference emission factor, symbol: "EF_{RE}", unit: tCO2/MWh}

tables:
  solar_systems:
    title: Solar systems
    row: solar_system
    index: i
    inputs:
      rated_power:
        about: Rated power of the panels
        unit: kWp
        plausible: [0.1, 1000000]
        source: The maker's specification
      EF_system:
        about: Reference emission factor of the system, which is EF_RE unless it has its own
        symbol: EF_{RE,i}
        unit: tCO2/MWh
        plausible: [0.01, 3]
        usual:
          low: 0.1
          high: 1
          source: "Our judgement: from a clean grid to a coal plant."
          if_low: &check_factor Unless the system has its own, this is EF_RE in the methodology file, in tCO2/MWh.
          if_high: *check_factor
        otherwise: EF_RE
        needs_source: yes
      own_use_metered: {about: The system's own use of electricity is metered, type: yes/no}
    monitored:
      EG:
        about: AC electricity generated
        symbol: EG_{i,p}
        unit: MWh
        capacity: rated_power
        # Ours: Thailand is dark by 19:15 and until 05:15 all year, and no clear day gives nine hours of full sun.
        dark_hours: [20, 5]
        most_hours_a_day: 9
        source: Meter readings
        method: An electricity meter or the inverters log the AC output.
        frequency: Continuously
      EC_own:
        about: Electricity that the system uses itself
        symbol: EC_{own,i,p}
        unit: MWh
        source: Meter readings
        method: An electricity meter logs the use.
        frequency: Continuously
    rules:
      RE: {about: Reference emissions, symbol: "RE_{i,p}", formula: EG * EF_system, unit: tCO2}
      PE:
        about: Project emissions
        symbol: PE_{i,p}
        formula: EC_own * EF_system if own_use_metered else 0
        unit: tCO2
      daily_yield:
        about: The mean daily yield
        for_checks: yes
        formula: EG * 1000 / (rated_power * days)
        unit: kWh/kWp/day
        usual:
          low: 1.5
          high: 6
          source: "Our judgement: about 4 on a Thai roof, with room for curtailment, and for a clear month on trackers."
          if_low: Check the units of EG and rated_power, and whether a meter is missing or only counts exports.
          if_high: Check the units of EG and rated_power, and that the meter counts nothing but these panels.
      own_use:
        about: Own use, as a part of the output
        for_checks: yes
        formula: EC_own / EG * 100
        unit: "%"
        usual:
          when: own_use_metered
          high: 10
          source: "Our judgement: inverters on standby, monitoring and washing pumps take about 1%."
          if_high: Check the unit of EC_own, and that it is not the output which the factory itself consumes.
    checks:
      # Without it the readings would be held against nothing.
      rated-power-needed:
        test: rated_power > 0
        message: The rated power of {id} must be above 0.

totals:
  RE: {about: Reference emissions, symbol: RE_p, formula: sum(solar_systems.RE), unit: tCO2}
  PE: {about: Project emissions, symbol: PE_p, formula: sum(solar_systems.PE), unit: tCO2}
  ER: {about: Emission reductions, symbol: ER_p, formula: RE - PE, unit: tCO2}

examples:
  # Invented. RE = 1,400 × 0.5, and PE = 8 × 0.5.
  one-roof:
    start: 2025-01-01
    end: 2025-12-31
    constants: {EF_RE: 0.5}
    tables:
      solar_systems:
        - {id: PV1, rated_power: 1000, own_use_metered: yes}
    readings:
      EG: {PV1: 1400}
      EC_own: {PV1: 8}
    expect: {RE: 700, PE: 4, ER: 696}
