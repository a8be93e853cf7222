format: 1
code: TH_AM004
version: "01.0"
title: Energy-saving air jet looms
summary: >-
  A weaving mill replaces its air jet looms with ones that need less compressed air for each metre of fabric.
  The fabric woven gives the air used, the compressors' best efficiency turns air into electricity, and the
  tested reduction rate gives what the reference looms would have used.
include: [electricity]

emission_sources:
  - {case: reference, about: Electricity to compress the air that reference looms would use}
  - {case: project, about: Electricity to compress the air that the project's looms use}

interpretations:
  equations: >-
    The copy of the document from which this file was written had lost its symbols. The equations were rebuilt
    from the operators, subscripts, units and text that remained. They are worked out for each loom type, and
    then added.
  air-tests: >-
    An air test gives the project loom's consumption, the reference loom's, or both. Each fabric needs at least
    one of each, and takes the mean of each. A loom type's reduction rate is the plain mean of its fabrics' rates.
  performance-curves: >-
    A compressor's line is the least-squares fit of shaft power on air flow through two or more points of its
    curve. Its specific consumption is the lower of line ÷ flow at the lowest and at the highest flow given. A
    factory takes the lowest among its compressors in service, so the value changes on the day that one comes or
    goes.

constants:
  kWh_per_MWh: {about: Kilowatt-hours in a megawatt-hour, symbol: "c_{kWh}", value: 1000, unit: kWh/MWh}

tables:
  factories:
    index: j
    rules:
      EF_elec_kWh:
        about: Emission factor of the electricity used, per kilowatt-hour
        symbol: EF_{elec,j}
        formula: EF_elec / kWh_per_MWh
        unit: tCO2/kWh
        section: I
      SEC:
        about: Specific electricity consumption of the factory's compressors
        symbol: SEC_j
        formula: min(compressors.SEC)
        unit: kWh/Nm³
        section: I
      fabric_types:
        about: Number of fabric types that the factory weaves
        symbol: n_j
        formula: count(fabrics.type_value)
        unit: "-"
        section: I

  loom_types:
    title: Loom types
    row: loom_type
    parent: factories
    index: i
    inputs:
      replaces_air_jet_looms: {about: Replaces existing air jet looms, type: yes/no, section: D}
      energy_saving_features: {about: Has energy-saving features, type: yes/no, section: D}
      reference_loom:
        about: Reference loom used
        type: choice
        choices: [previous model, existing looms]
        section: I
      previous_model_year:
        {about: Year in which the previous model was made, type: whole number, unit: year, plausible: [1950, 2100], section: I}
      existing_looms_year:
        {about: Year in which the existing looms were made, type: whole number, unit: year, plausible: [1950, 2100], section: I}
    monitored:
      AP_PJ:
        about: Fabric woven
        symbol: AP_{PJ,i,j,p}
        unit: m
        source: Production records
        method: The looms' length counters are read and recorded. The records are checked each month.
        frequency: Continuously
        section: F.2
    rules:
      SAC_PJ:
        about: Specific air consumption of the loom type, its lowest test
        symbol: SAC_{PJ,i,j}
        formula: min(air_tests.SAC_PJ)
        unit: Nm³/m
        section: I
      RR:
        about: Reduction rate of specific air consumption
        symbol: RR_{i,j}
        formula: mean(fabrics.RR)
        unit: "%"
        section: I
      RE:
        about: Reference emissions
        symbol: RE_{i,j,p}
        formula: SEC * (SAC_PJ * AP_PJ / (1 - RR / 100)) * EF_elec_kWh
        unit: tCO2
        section: F.2
      PE:
        about: Project emissions
        symbol: PE_{i,j,p}
        formula: SEC * SAC_PJ * AP_PJ * EF_elec_kWh
        unit: tCO2
        section: G
    checks:
      second-test-needed:
        when: fabric_types == 1
        test: count(air_tests.SAC_PJ) != 1
        message: >-
          {id} has a single SAC_PJ value. A factory that weaves one fabric type needs at least two (section I).
          Add a test to air_tests.
      single-test:
        when: fabric_types > 1
        test: count(air_tests.SAC_PJ) != 1
        severity: warning
        message: The specific air consumption of {id} rests on a single test.
      reference-loom:
        when: given(reference_loom) and given(previous_model_year) and given(existing_looms_year)
        test: >-
          previous_model_year >= existing_looms_year if reference_loom == "previous model"
          else existing_looms_year >= previous_model_year
        severity: warning
        on: reference_loom
        message: >-
          The reference for {id} is the {reference_loom}, but it must be whichever was made later. The previous
          model dates from {previous_model_year} and the existing looms from {existing_looms_year}.
      reference-loom-unstated:
        test: given(reference_loom)
        severity: note
        message: It is not stated whether the reference for {id} is the previous model or the existing looms.

  fabrics:
    title: Fabric types
    row: fabric
    parent: loom_types
    index: k
    inputs:
      weft_density: &weft_density
        {about: Weft density, unit: 1/cm, plausible: [1, 300], source: The production inventory or plan, section: I}
      width: &width
        {about: Fabric width, unit: cm, plausible: [10, 700], source: The production inventory or plan, section: I}
    rules:
      type_value:
        about: Value that defines the fabric type
        symbol: FT_k
        formula: weft_density * width
        unit: "-"
        section: I
      SAC_PJ:
        about: Mean air consumption of the project loom on this fabric
        symbol: SAC_{PJ,i,j,k}
        formula: mean(air_tests.SAC_PJ)
        unit: Nm³/m
        section: I
      SAC_RE:
        about: Mean air consumption of the reference loom on this fabric
        symbol: SAC_{RE,i,j,k}
        formula: mean(air_tests.SAC_RE)
        unit: Nm³/m
        section: I
      RR:
        about: Reduction rate on this fabric
        symbol: RR_{i,j,k}
        formula: (1 - SAC_PJ / SAC_RE) * 100
        unit: "%"
        section: I

  air_tests:
    title: Air tests
    row: test
    parent: fabrics
    index: t
    ids: no
    inputs:
      weft_density: {<<: *weft_density, source: The loom maker's tests}
      width: {<<: *width, source: The loom maker's tests}
      SAC_PJ:
        about: Air consumption of the project loom
        symbol: SAC_{PJ,t}
        unit: Nm³/m
        plausible: [0.02, 100]
        optional: yes
        source: The loom maker's tests
        section: I
      SAC_RE:
        about: Air consumption of the reference loom
        symbol: SAC_{RE,t}
        unit: Nm³/m
        plausible: [0.02, 100]
        optional: yes
        source: The loom maker's tests, or measurement on the existing looms
        section: I
    rules:
      test_value:
        about: Type value of the fabric tested
        symbol: FT_t
        formula: weft_density * width
        unit: "-"
        section: I
    checks:
      empty-test:
        test: given(SAC_PJ) or given(SAC_RE)
        message: This test gives neither SAC_PJ nor SAC_RE. Fill one in, or remove the row.
      test-of-another-fabric:
        test: abs(test_value - type_value) <= 0.05 * type_value
        message: >-
          Weft density × width is {test_value} in test {id}, more than 5% from the {type_value} of its fabric.
          Correct the test, or put it under the fabric that it belongs to.
      test-closer-to-another-fabric:
        test: abs(test_value - type_value) <= min(abs(fabrics.type_value - test_value))
        severity: warning
        message: >-
          Weft density × width is {test_value} in test {id}, which is closer to another fabric of the same loom
          type than to its own.

  compressors:
    title: Air compressors
    row: compressor
    parent: factories
    index: c
    dated: yes
    rules:
      Q_mean: {about: Mean air flow of the curve's points, formula: mean(curve_points.air_flow), unit: Nm³/h, section: I}
      W_mean: {about: Mean shaft power of the curve's points, formula: mean(curve_points.shaft_power), unit: kW, section: I}
      slope:
        about: Slope of the least-squares line
        symbol: a_c
        formula: >-
          sum((curve_points.air_flow - Q_mean) * (curve_points.shaft_power - W_mean))
          / sum((curve_points.air_flow - Q_mean) ** 2)
        unit: kWh/Nm³
        section: I
      intercept:
        about: Intercept of the least-squares line
        symbol: b_c
        formula: W_mean - slope * Q_mean
        unit: kW
        section: I
      Q_low: {about: Lowest air flow given, formula: min(curve_points.air_flow), unit: Nm³/h, section: I}
      Q_high: {about: Highest air flow given, formula: max(curve_points.air_flow), unit: Nm³/h, section: I}
      SEC:
        about: Specific electricity consumption at the best point
        symbol: SEC_c
        formula: min((slope * Q_low + intercept) / Q_low, (slope * Q_high + intercept) / Q_high)
        unit: kWh/Nm³
        plausible: [0.01, 1]
        section: I
    checks:
      curve-too-short:
        test: Q_high > Q_low
        message: The curve of {id} needs points at two different air flows. Add one to curve_points.

  curve_points:
    title: Performance curves
    row: point
    parent: compressors
    index: n
    ids: no
    inputs:
      air_flow:
        {about: Air flow, symbol: Q_n, unit: Nm³/h, plausible: [1, 500000], source: The maker's performance curve, section: I}
      shaft_power:
        {about: Shaft power, symbol: W_n, unit: kW, plausible: [0.5, 50000], source: The maker's performance curve, section: I}

totals:
  RE: {about: Reference emissions, symbol: RE_p, formula: sum(loom_types.RE), unit: tCO2, section: F.2}
  PE: {about: Project emissions, symbol: PE_p, formula: sum(loom_types.PE), unit: tCO2, section: G}
  ER: {about: Emission reductions, symbol: ER_p, formula: RE - PE, unit: tCO2, section: H}

criteria:
  1:
    about: >-
      Air jet looms in a weaving factory give way to air jet looms with features that save air, such as a
      reshaped reed tunnel or a pressure sensor at the nozzles.
    conditions:
      - {table: loom_types, about: Replaces air jet looms, test: replaces_air_jet_looms}
      - {table: loom_types, about: Energy-saving features, test: energy_saving_features}
  2:
    about: Each new loom type needs at least 15% less air for a metre of fabric than its reference.
    conditions:
      - {table: loom_types, about: Reduction rate, test: RR >= 15}

examples:
  # The line is 0.08 Q + 80, so SEC = 400 / 4000 = 0.1. RR = (1 − 2.4 / 3) × 100 = 20.
  # PE = 0.1 × 2.3 × 6,000,000 × 0.0005 = 690, and RE = 690 / 0.8.
  one-fabric:
    start: 2025-01-01
    end: 2025-12-31
    tables:
      factories:
        - {id: F1, supply: grid, EF_grid: 0.5}
      loom_types:
        - {id: L1, replaces_air_jet_looms: yes, energy_saving_features: yes, reference_loom: existing looms}
      fabrics:
        - {id: poplin, weft_density: 28, width: 160}
      air_tests:
        - {fabric: poplin, weft_density: 28, width: 160, SAC_PJ: 2.3, SAC_RE: 2.9}
        - {fabric: poplin, weft_density: 28, width: 162, SAC_PJ: 2.5, SAC_RE: 3.1}
      compressors:
        - {id: A1}
      curve_points:
        - {compressor: A1, air_flow: 2000, shaft_power: 240}
        - {compressor: A1, air_flow: 4000, shaft_power: 400}
    readings:
      AP_PJ: {L1: 6000000}
    expect: {F1.SEC: 0.1, L1.SAC_PJ: 2.3, L1.RR: 20, RE: 862.5, PE: 690, claimable: 172, eligibility: met}
