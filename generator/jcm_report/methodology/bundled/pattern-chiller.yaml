# The shape that chiller methodologies share. It holds no approved code, value or criterion: the file that includes it
# and the project's tables give those.
pattern: chiller
summary: >-
  Efficient chillers make the same cooling from less electricity. Their metered electricity gives the project
  emissions. Scaled by the ratio of the two coefficients of performance (COP), it gives the reference emissions.
include: [electricity]

emission_sources:
  - {case: reference, about: Electricity that reference chillers would use}
  - {case: project, about: Electricity that the project's chillers use}

interpretations:
  fuel-defaults: >-
    Where a project gives no calorific value or emission factor for its fuel, the lower value in tables 1.2 and 1.4 of
    the 2006 IPCC Guidelines (volume 2, chapter 1) applies, as public copies of those tables give it.
  gas-default: null
  renewable-captive: >-
    A factory that has renewable captive power beside the grid, and names no method, takes the grid factor. That always
    gets a warning, since the lower of the two factors could be taken to be 0.
  electricity: >-
    A factory's emission factor is found in the ways that TH_AM002, TH_AM004 and TH_AM006 allow, without their defaults
    for captive power. The participants must see that their own document allows the way that they choose.
  same-conditions: >-
    Both COPs are taken as registered, at the same temperatures of chilled and cooling water. Neither is corrected here.

# The sections, defaults and conditions of the electricity file are those of other documents, so they are taken out.
lookups:
  IPCC_NCV: &no_section {section: null}
  IPCC_EF: *no_section
  small_system_EF: null

tables:
  factories:
    inputs:
      supply: *no_section
      EF_grid: *no_section
      captive_method: *no_section
      fuel: *no_section
      eta_elec: *no_section
      EF_fuel:
        section: null
        preference: null
        otherwise_note: No emission factor is given for the fuel of {id}, so the lower IPCC 2006 value applies.
      NCV_fuel:
        section: null
        preference: null
        otherwise_note: No calorific value is given for the fuel of {id}, so the lower IPCC 2006 value applies.
      captive_capacity: null
      captive_renewable: *no_section
      EF_default: null
      EF_captive_default:
        about: Default factor for captive power, from the approved document
        symbol: EF_{default}
        unit: tCO2/MWh
        plausible: [0.05, 3]
        usual: {low: 0.3, high: 1.3, source: "Our judgement: from a combined cycle on gas to a small diesel engine."}
        needs_source: yes
    monitored:
      FC_PJ: *no_section
      EG_PJ: *no_section
    rules:
      EF_efficiency: {about: Captive factor from the generator's efficiency, section: null}
      EF_measured: {about: Captive factor from measured fuel and generation, section: null}
      EF_by_default: {about: Captive factor by default, formula: EF_captive_default, section: null}
      EF_captive: *no_section
      EF_elec: *no_section
    checks:
      default-too-large: null
      default-not-used: null

  chillers:
    title: Chillers
    row: chiller
    parent: factories
    index: i
    inputs:
      cooling_capacity:
        about: Rated cooling capacity
        unit: USRt
        plausible: [1, 20000]
        source: The maker's specification
      rated_power:
        about: Rated electrical input
        unit: kW
        plausible: [1, 20000]
        source: The maker's specification
      COP_PJ:
        about: COP of the project's chiller, at the same conditions as the reference
        symbol: COP_{PJ,i}
        unit: "-"
        plausible: [0.3, 40]
        usual: &usual_COP
          low: 2.3
          high: 8
          source: "Our judgement: from a small air-cooled chiller to the best centrifugal one, at full load."
          if_low: If it is in kW for each ton of refrigeration, the COP is 3.517 divided by it.
          if_high: An EER in Btu/Wh is 3.412 times the COP, and a part-load figure such as IPLV is not the COP.
        source: The registered project design document
      COP_RE:
        about: COP of the reference chiller
        symbol: COP_{RE,i}
        unit: "-"
        plausible: [0.3, 40]
        usual: *usual_COP
        source: The approved methodology, as registered
    monitored:
      EC_PJ:
        about: Electricity used by the chiller
        symbol: EC_{PJ,i,p}
        unit: MWh
        capacity: rated_power
        source: Meter readings
        method: An electricity meter logs the use.
        frequency: Continuously
    rules:
      RE: {about: Reference emissions, symbol: "RE_{i,p}", formula: EC_PJ * (COP_PJ / COP_RE) * EF_elec, unit: tCO2}
      PE: {about: Project emissions, symbol: "PE_{i,p}", formula: EC_PJ * EF_elec, unit: tCO2}
      emissions_ratio:
        about: The ratio of reference to project emissions
        for_checks: yes
        formula: COP_PJ / COP_RE
        unit: "-"
        usual:
          high: 1.4
          source: "Our judgement: a reference is a good chiller of the same kind and size."
          if_high: Check that both COPs are at the same conditions, and that COP_RE is that of this size.
      COP_over_rating:
        about: The COP over cooling capacity ÷ rated input
        for_checks: yes
        formula: COP_PJ / (cooling_capacity * 3.517 / rated_power)
        unit: "-"
        usual:
          low: 0.6
          high: 1.6
          source: "Our judgement: the two differ only by their conditions, and by the motor's margin."
          if_low: &check_ratings >-
            Check COP_PJ, that cooling_capacity is in US tons of refrigeration, and that rated_power is the electrical
            input, not the cooling.
          if_high: *check_ratings
    checks:
      # Without it the readings would be held against nothing.
      rated-power-needed:
        test: rated_power > 0
        message: The rated power of {id} must be above 0.
      ratio-upside-down:
        test: COP_PJ >= COP_RE
        severity: warning
        on: COP_PJ
        message: >-
          The COP of {id} is {COP_PJ}, below its reference's {COP_RE}, so it reduces nothing. The two may have changed
          places, or be in kW for each ton of refrigeration, where less is better.

totals:
  RE: {about: Reference emissions, symbol: RE_p, formula: sum(chillers.RE), unit: tCO2}
  PE: {about: Project emissions, symbol: PE_p, formula: sum(chillers.PE), unit: tCO2}
  ER: {about: Emission reductions, symbol: ER_p, formula: RE - PE, unit: tCO2}

examples:
  # Invented. PE = 1,500 × 0.5, and RE = 750 × 6 / 5.
  one-chiller:
    start: 2025-01-01
    end: 2025-12-31
    tables:
      factories:
        - {id: F1, supply: grid, EF_grid: 0.5}
      chillers:
        - {id: CH1, cooling_capacity: 500, rated_power: 295, COP_PJ: 6, COP_RE: 5}
    readings:
      EC_PJ: {CH1: 1500}
    expect: {RE: 900, PE: 750, ER: 150}
