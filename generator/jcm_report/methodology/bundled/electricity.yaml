# The emission factor of a factory's electricity. Section I of TH_AM002, TH_AM004 and TH_AM006 agree on it.

interpretations:
  grid-factor: >-
    No grid factor is built in. Thailand publishes several series, which cannot stand in for one another, so
    each project states the one endorsed at its validation, and where it comes from.
  measured-factor: >-
    A measured captive factor is worked out once, from the fuel and the generation of the whole period, even
    where the period spans two calendar years. Where a recorded change starts or ends its use, or alters the
    fuel's values, it is worked out for each stretch in which it is used.
  fuel-defaults: >-
    Where a project gives no calorific value or emission factor for its fuel, the lower value in tables 1.2 and
    1.4 of the 2006 IPCC Guidelines (volume 2, chapter 1) applies. The methodology prints only 0.0543 tCO2/GJ;
    the other figures come from public copies of those tables.
  gas-default: >-
    The default for natural gas is taken as printed, 0.46 tCO2/MWh, although the working in its footnote comes
    to 0.4654.
  renewable-captive: >-
    The document gives no way to find the factor of renewable captive power, such as rooftop solar. A factory that
    has it beside the grid, and names no method, takes the grid factor. That always gets a warning, since the lower
    of the two factors could be taken to be 0.

lookups:
  IPCC_NCV:
    about: Net calorific value, IPCC 2006 lower value
    symbol: NCV_{IPCC}
    key: Fuel
    unit: GJ/t
    section: I
    source: Table 1.2 in volume 2, chapter 1 of the 2006 IPCC Guidelines, at the lower value
    values: {diesel: 41.4, natural gas: 46.5, LPG: 44.8, residual fuel oil: 39.8}
  IPCC_EF:
    about: Emission factor of fuel, IPCC 2006 lower value
    symbol: EF_{IPCC}
    key: Fuel
    unit: tCO2/GJ
    section: I
    source: Table 1.4 in volume 2, chapter 1 of the 2006 IPCC Guidelines, at the lower value
    values: {diesel: 0.0726, natural gas: 0.0543, LPG: 0.0616, residual fuel oil: 0.0755}
  small_system_EF:
    about: Default factor for a non-renewable captive system of up to 15 MW
    symbol: EF_{small}
    key: Fuel
    unit: tCO2/MWh
    section: I
    source: >-
      For diesel, the CDM's small-scale methodology AMS-I.A. For natural gas, option a with 0.0543 tCO2/GJ from the
      2006 IPCC Guidelines, and 42% for an off-grid gas turbine from version 02.0 of the CDM's tool on baseline
      efficiency
    remark: For diesel, the latest value at validation holds.
    values: {diesel: 0.8, natural gas: 0.46}

tables:
  factories:
    title: Factories
    row: factory
    inputs:
      supply:
        about: Where the electricity comes from
        type: choice
        choices: [grid, captive, both]
        section: I
      EF_grid:
        about: Emission factor of grid electricity
        unit: tCO2/MWh
        plausible: [0.05, 2]
        usual:
          low: 0.1
          high: 1.3
          source: "Our judgement: from a grid of mostly water power to one of old coal plants."
        needs_source: yes
        section: I
      captive_method:
        about: How the captive factor is found
        type: choice
        choices: [efficiency, measured, default]
        section: I
      fuel:
        about: Fuel of the captive system
        type: text
        choices: [diesel, natural gas, LPG, residual fuel oil]
        section: I
      eta_elec:
        about: Efficiency of captive generation, on the lower heating value
        symbol: η_{elec}
        unit: "%"
        plausible: [5, 90]
        usual:
          low: 20
          high: 62
          source: "Our judgement: from a small gas turbine to a large combined cycle."
          if_high: For cogeneration, give the electrical efficiency alone, without the heat.
        source: The maker's specification
        section: I
      EF_fuel:
        about: Emission factor of the fuel
        unit: tCO2/GJ
        plausible: [0.02, 0.3]
        mistaken_units: [tCO2/MWh]
        usual:
          - when: fuel == "diesel"
            low: 0.068
            high: 0.08
            source: &around "Our judgement: a band around the IPCC value."
          - when: fuel == "natural gas"
            low: 0.05
            high: 0.068
            source: &lean "Our judgement: a band around the IPCC value, with room for gas that holds much CO2."
          - {when: fuel == "LPG", low: 0.058, high: 0.069, source: *around}
          - {when: fuel == "residual fuel oil", low: 0.072, high: 0.083, source: *around}
          - {low: 0.04, high: 0.125, source: "Our judgement: from gas that is rich in hydrogen to lignite."}
        preference: &fuel_sources
          - The fuel supplier's values
          - The participants' own measurements
          - Default values for the region or country
          - The lower default values of the 2006 IPCC Guidelines
        otherwise: IPCC_EF[fuel]
        otherwise_note: >-
          No emission factor is given for the fuel of {id}, so the lower IPCC 2006 value applies, the last source
          in the methodology's order of preference.
        section: I
      NCV_fuel:
        about: Net calorific value of the fuel
        unit: GJ/t
        plausible: [4, 150]
        other_units:
          GJ/m³: [0.002, 60]
          GJ/Nm³: [0.002, 0.15]
          GJ/Sm³: [0.002, 0.15]
          GJ/MMBtu: [0.8, 1.06]
        mistaken_units: [MJ/kg, kcal/kg, Btu/lb, kWh/kg]
        usual:
          - {when: fuel == "diesel", low: 40, high: 44.5, source: *around, if_high: &gross "Is it the gross value?"}
          - {when: fuel == "natural gas", low: 30, high: 52, source: *lean, if_high: *gross}
          - {when: fuel == "LPG", low: 43, high: 52.5, source: *around}
          - {when: fuel == "residual fuel oil", low: 38, high: 43, source: *around, if_high: *gross}
          - {low: 7, high: 55, source: "Our judgement: from lignite to methane."}
          - when: fuel in ["diesel", "residual fuel oil"]
            unit: GJ/m³
            low: 33
            high: 42
            source: "Our judgement: the same bands, at the density of these oils."
          - &gas_by_volume
            when: fuel == "natural gas"
            unit: GJ/Nm³
            low: 0.025
            high: 0.046
            source: "Our judgement: the same band, at the density of gas."
          - {<<: *gas_by_volume, unit: GJ/Sm³}
        preference: *fuel_sources
        otherwise: IPCC_NCV[fuel]
        otherwise_note: >-
          No calorific value is given for the fuel of {id}, so the lower IPCC 2006 value applies, the last source
          in the methodology's order of preference.
        section: I
      captive_capacity:
        about: Generating capacity of the captive system
        unit: MW
        plausible: [0.001, 2000]
        section: I
      captive_renewable:
        about: The captive system is renewable
        type: yes/no
        section: I
      EF_default:
        about: Newer default factor that held at validation
        unit: tCO2/MWh
        plausible: [0.2, 3]
        usual: {low: 0.4, high: 1.3, source: "Our judgement: a band around the document's defaults of 0.46 and 0.8."}
        needs_source: yes
        section: I
    monitored:
      FC_PJ:
        about: Fuel burnt for captive generation
        symbol: FC_{PJ,p}
        unit: t
        unit_per: NCV_fuel
        whole_period: yes
        option: B
        section: I
      EG_PJ:
        about: Electricity generated by the captive system
        symbol: EG_{PJ,p}
        unit: MWh
        whole_period: yes
        gapless: yes
        certified: yes
        made_from: FC_PJ
        method: The meter must have a calibration certificate from an accredited body.
        section: I
    rules:
      EF_efficiency:
        about: Captive factor from the generator's efficiency (option a)
        symbol: EF_{captive,eff}
        formula: 3.6 * (100 / eta_elec) * EF_fuel
        unit: tCO2/MWh
        section: I
      EF_measured:
        about: Captive factor from measured fuel and generation (option b)
        symbol: EF_{captive,meas}
        formula: FC_PJ * NCV_fuel * EF_fuel / EG_PJ
        unit: tCO2/MWh
        plausible: [0, 5]
        section: I
      EF_by_default:
        about: Captive factor by default, for a small system
        symbol: EF_{captive,def}
        formula: EF_default if given(EF_default) and fuel == "diesel" else small_system_EF[fuel]
        unit: tCO2/MWh
        section: I
      EF_captive:
        about: Emission factor of captive electricity
        formula: >-
          EF_efficiency if captive_method == "efficiency"
          else EF_measured if captive_method == "measured"
          else EF_by_default
        unit: tCO2/MWh
        section: I
      EF_elec:
        about: Emission factor of the electricity used
        formula: >-
          EF_grid if supply == "grid"
          else EF_captive if supply == "captive"
          else EF_grid if given(captive_renewable) and captive_renewable and not given(captive_method)
          else min(EF_grid, EF_captive)
        unit: tCO2/MWh
        section: I
      eta_measured:
        about: The generator's measured efficiency
        for_checks: yes
        formula: 3.6 * EG_PJ / (FC_PJ * NCV_fuel) * 100
        unit: "%"
        usual:
          when: supply != "grid" and captive_method == "measured"
          low: 15
          high: 62
          source: "Our judgement: from a lightly loaded engine to a large combined cycle."
          if_low: >-
            Check the units of FC_PJ, EG_PJ and NCV_fuel, and that FC_PJ holds no fuel for boilers or other uses.
          if_high: Check the units of FC_PJ, EG_PJ and NCV_fuel, and that no fuel invoice is missing.
    checks:
      default-too-large:
        when: supply != "grid" and given(captive_method) and captive_method == "default"
        test: captive_capacity <= 15
        on: captive_capacity
        message: >-
          The default factor is for systems of at most 15 MW, and that of {id} has {captive_capacity}. Set
          captive_method to efficiency or measured.
      default-renewable:
        when: supply != "grid" and given(captive_method) and captive_method == "default"
        test: not captive_renewable
        on: captive_renewable
        message: >-
          The default factor is not for a renewable system, which that of {id} is. If it burns fuel, set
          captive_method to efficiency or measured. If it burns none, set supply to both and remove captive_method.
      default-not-used:
        when: given(EF_default) and supply != "grid" and captive_method == "default"
        test: fuel == "diesel"
        severity: warning
        on: EF_default
        message: EF_default replaces only the default for diesel, so it is not used for {id}.
      renewable-takes-grid:
        when: given(captive_renewable) and captive_renewable and supply != "captive"
        test: EF_elec < EF_grid
        severity: warning
        on: captive_renewable
        message: >-
          {id} has renewable captive power, but takes the grid factor of {EF_grid}. Where equipment may draw on both,
          the lower factor applies, and that of renewable power may be 0. Show that the project's equipment cannot
          draw on it, or agree the factor with the third-party entity.
      captive-not-used:
        when: given(captive_method) and not (given(captive_renewable) and captive_renewable)
        test: supply != "grid"
        severity: warning
        on: supply
        message: >-
          {id} has a captive_method, but its supply is grid, so no captive factor is used. If the equipment can
          draw on both, set supply to both.
