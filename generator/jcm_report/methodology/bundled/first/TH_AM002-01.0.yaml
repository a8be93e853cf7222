# Version 01.0 differs from 02.0 in one point: its default for captive power is 0.8, for any system.
format: 1
code: TH_AM002
version: "01.0"
approved: 23 August 2016
include: [TH_AM002-02.0]

interpretations:
  gas-default: null

lookups:
  small_system_EF: null

constants:
  EF_any_system: {about: Default factor for captive power, symbol: "EF_{any}", value: 0.8, unit: tCO2/MWh, section: I}

tables:
  factories:
    rules:
      EF_by_default:
        about: Captive factor by default (option a)
        formula: EF_default if given(EF_default) else EF_any_system
      EF_efficiency:
        about: Captive factor from the generator's efficiency (option b)
      EF_measured:
        about: Captive factor from measured fuel and generation (option c)
    checks:
      default-too-large: null
      default-renewable: null
      default-not-used: null

examples:
  # RE = 900 × 5.65 / 5 × 0.8.
  large-gas-system:
    start: 2025-01-01
    end: 2025-12-31
    tables:
      factories:
        - {id: F1, supply: captive, captive_method: default, fuel: natural gas, captive_capacity: 40}
      compressors:
        - {id: C1, motor_power: 160, stages: 2, SP_PJ: 5, P_d_PJ: 0.7, T_s_PJ: 293}
    readings:
      EC_PJ: {C1: 900}
    expect: {F1.EF_elec: 0.8, RE: 813.6, PE: 720, claimable: 93, eligibility: unknown}
