format: 1
code: TH_AM004
version: "01.0"
title: Energy-saving air jet looms
official_title: Installation of energy saving air jet loom at textile factory
summary: >-
  A weaving mill replaces its air jet looms with ones that need less compressed air for each metre of fabric.
  The fabric woven gives the air used, the compressors' best efficiency turns air into electricity, and the
  tested reduction rate gives what the reference looms would have used.
include: [electricity]

emission_sources:
  - {case: reference, about: Electricity to compress the air that reference looms would use}
  - {case: project, about: Electricity to compress the air that the project's looms use}

terms:
  Air jet loom: A loom in which a jet of air carries the weft across the shed.
  Specific electricity consumption of the air compressors: The electricity that goes into each unit of compressed air.
  Specific air consumption of the air jet loom: The compressed air that goes into each unit of fabric.

interpretations:
  monitoring-options: >-
    This file was written without the methodology's own monitoring sheets. Where a project states no monitoring
    option, fuel is taken to be under option B and all else under option C, as in the sheets of TH_AM002.
  equations: >-
    The copy of the document from which this file was written had lost its symbols. The equations were rebuilt
    from the operators, subscripts, units and text that remained. They are worked out for each loom type, and
    then added.
  air-tests: >-
    An air test gives the project loom's consumption, the reference loom's, or both. Each fabric needs at least
    one of each, and takes the mean of each. A loom type's reduction rate is the plain mean of its fabrics' rates.
  fixed-in-advance: >-
    A loom type's air consumption and reduction rate are fixed before installation, so a fabric that is no longer
    woven, and its tests, still count.
  fabric-types: >-
    Fabrics whose weft density × width lie within 5% of one another are one type, and may stand only once under a loom
    type. A factory whose fabrics are all one type, on however many loom types, needs two tests of each loom type.
  open-points: >-
    Three other readings could lower the result, and each gets a warning where it matters: the lowest tests in place
    of the means would fail criterion 2; a point of a compressor's curve is over 2% better than the value from its
    line; a factory with one fabric type has a single test of a reference loom.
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
    inputs:
      EF_grid:
        source: >-
          The latest “Grid Emission Factor (GEF) of Thailand” at validation, as endorsed by the Thailand Greenhouse Gas
          Management Organization, unless the Joint Committee directs otherwise
        remark: The value stays fixed after validation.
        usual: {low: 0.25, high: 0.8, source: "Our judgement: a wide band around the factors of the Thai grid."}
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
        remark: >-
          It must be worked out again when a compressor is replaced, or when the set of compressors that supplies the
          looms changes.
        unit: kWh/Nm³
        section: I
      fabric_types:
        about: Number of fabric types that the factory weaves, which is 1 where all lie within 5%
        symbol: n_j
        formula: 1 if max(fabrics.type_value) <= 1.05 * min(fabrics.type_value) else count(fabrics.type_value)
        unit: "-"
        section: I
      air_load:
        about: The looms' air over what the compressors can supply
        for_checks: yes
        formula: sum(loom_types.SAC_PJ * loom_types.AP_PJ) / (sum(compressors.Q_high) * 24 * days)
        unit: "-"
        usual:
          low: 0.002
          high: 1.2
          source: "Our judgement: all listed compressors at their highest flow, day and night, with a fifth to spare."
          if_low: Check whether AP_PJ is in km or thousands of metres, and the unit of air_flow.
          if_high: >-
            Check the units of AP_PJ (metres taken as km give 1,000 times too much) and air_flow, and that every
            compressor is listed.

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
        remark: >-
          The reference is the previous model or the factory's existing looms, whichever was made later. The previous
          model is from the maker of the project's loom, and one generation older. A substantial change of model that
          cuts the use of air is an example of a new generation.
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
      RR_lowest:
        about: Reduction rate by the lowest tests
        for_checks: yes
        formula: mean(fabrics.RR_lowest)
        unit: "%"
    checks:
      lowest-tests-fail:
        when: RR >= 15
        test: RR_lowest >= 15
        severity: warning
        message: >-
          {id} meets criterion 2 by the means of its tests ({RR}), but would fail it by the lowest test of each loom
          ({RR_lowest}). The document leaves open which is meant. The means are used.
      single-reference-test:
        when: fabric_types == 1
        test: count(air_tests.SAC_RE) != 1
        severity: warning
        message: >-
          {id} has a single SAC_RE value, and its factory weaves one fabric type. Section I may be read to ask for two,
          as it does for the project's loom. Add a test to air_tests.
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
    fixed_in_advance: yes
    inputs:
      weft_density:
        about: Weft density
        unit: 1/cm
        plausible: [1, 300]
        usual: {low: 4, high: 120, source: "Our judgement: from gauze to the densest cloth."}
        source: A record such as the factory's last production inventory or plan before operation
        section: I
      width:
        about: Fabric width
        unit: cm
        plausible: [10, 700]
        mistaken_units: [in]
        usual: {low: 80, high: 560, source: "Our judgement: from narrow cloth to the widest air jet looms."}
        source: A record such as the factory's last production inventory or plan before operation
        section: I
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
        usual:
          high: 50
          source: "Our judgement: reference emissions of at most twice the project's."
          if_high: Check the decimal points and units of SAC_PJ and SAC_RE in its tests.
        section: I
      RR_lowest:
        about: Reduction rate on this fabric by the lowest tests
        for_checks: yes
        formula: (1 - min(air_tests.SAC_PJ) / min(air_tests.SAC_RE)) * 100
        unit: "%"
      spread_PJ:
        about: The highest test of the project loom over the lowest
        for_checks: yes
        formula: max(air_tests.SAC_PJ) / min(air_tests.SAC_PJ)
        unit: "-"
        usual: &spread
          high: 1.5
          source: "Our judgement: tests of one loom on one fabric differ only by speed and setting."
          if_high: One of the tests may have a slipped digit, or be of the other loom.
      spread_RE:
        about: The highest test of the reference loom over the lowest
        for_checks: yes
        formula: max(air_tests.SAC_RE) / min(air_tests.SAC_RE)
        unit: "-"
        usual: *spread
    checks:
      fabric-listed-twice:
        # The fabric itself is one of those within 5%.
        test: >-
          sum(1 if max(fabrics.type_value, type_value) <= 1.05 * min(fabrics.type_value, type_value) else 0) == 1
        message: >-
          Weft density × width of {id} is within 5% of that of another fabric of the same loom type. They are one type,
          which would weigh twice in RR. Keep one row, and put the tests of both under it.

  air_tests:
    title: Air tests
    row: test
    parent: fabrics
    index: t
    ids: no
    fixed_in_advance: yes
    inputs:
      weft_density: {about: Weft density, unit: 1/cm, plausible: [1, 300], source: The loom maker's tests, section: I}
      width: {about: Fabric width, unit: cm, plausible: [10, 700], source: The loom maker's tests, section: I}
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
        source: The maker's tests for the previous model, or direct measurement for the existing looms
        section: I
    rules:
      test_value:
        about: Type value of the fabric tested
        symbol: FT_t
        formula: weft_density * width
        unit: "-"
        section: I
      # Weft density × width is the length of weft in a metre of fabric, and the air is what carries the weft.
      weft_air_PJ:
        about: The project loom's air for a metre of weft
        for_checks: yes
        formula: SAC_PJ / test_value * 1000
        unit: NL/m
        usual:
          low: 0.1
          high: 2.5
          source: &weft_air >-
            Our judgement: a band around 0.6, which is 60 Nm³/h at 900 picks a minute and a width of 1.9 m.
          if_low: &check_project Check the decimal point of SAC_PJ, and that it is for a metre of fabric, not an hour.
          if_high: *check_project
      weft_air_RE:
        about: The reference loom's air for a metre of weft
        for_checks: yes
        formula: SAC_RE / test_value * 1000
        unit: NL/m
        usual:
          low: 0.1
          high: 3
          source: *weft_air
          if_low: &check_reference Check the decimal point of SAC_RE, and that it is for a metre of fabric, not an hour.
          if_high: *check_reference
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
      Q_mean:
        about: Mean air flow of the curve's points
        working: yes
        formula: mean(curve_points.air_flow)
        unit: Nm³/h
        section: I
      W_mean:
        about: Mean shaft power of the curve's points
        working: yes
        formula: mean(curve_points.shaft_power)
        unit: kW
        section: I
      slope:
        about: Slope of the least-squares line
        symbol: a_c
        working: yes
        formula: >-
          sum((curve_points.air_flow - Q_mean) * (curve_points.shaft_power - W_mean))
          / sum((curve_points.air_flow - Q_mean) ** 2)
        unit: kWh/Nm³
        usual:
          low: 0
          high: 0.25
          source: "Our judgement: power rises with flow, at no more than about twice the usual specific consumption."
          if_low: &check_points Check the decimal points of air_flow and shaft_power in each point of its curve.
          if_high: *check_points
        section: I
      intercept:
        about: Intercept of the least-squares line
        symbol: b_c
        working: yes
        formula: W_mean - slope * Q_mean
        unit: kW
        section: I
      Q_low:
        about: Lowest air flow given
        working: yes
        formula: min(curve_points.air_flow)
        unit: Nm³/h
        section: I
      Q_high:
        about: Highest air flow given
        working: yes
        formula: max(curve_points.air_flow)
        unit: Nm³/h
        section: I
      SEC:
        about: Specific electricity consumption at the best point
        symbol: SEC_c
        formula: min((slope * Q_low + intercept) / Q_low, (slope * Q_high + intercept) / Q_high)
        unit: kWh/Nm³
        plausible: [0.01, 1]
        usual:
          low: 0.045
          high: 0.18
          source: "Our judgement: from a large turbo compressor at 0.3 MPa to a small screw compressor at 1 MPa."
          if_low: &check_curve Check the units of air_flow and shaft_power in its curve.
          if_high: *check_curve
        section: I
      SEC_best_point:
        about: Specific electricity consumption at the best point given
        for_checks: yes
        formula: min(curve_points.shaft_power / curve_points.air_flow)
        unit: kWh/Nm³
    checks:
      curve-point-better:
        test: SEC_best_point >= 0.98 * SEC
        severity: warning
        message: >-
          A point on the curve of {id} gives {SEC_best_point}, over 2% better than the {SEC} from its line. The
          document may be read to ask for the point, which would lower the reductions. The line is used.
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
