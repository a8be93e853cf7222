# Words that several pages or the workbook share. The rest is in findings.yaml, and in the messages of
# the pages, which translations/LANGUAGE.po may translate.
# A theme's own words.yaml needs only the keys that it changes. Words in braces are filled in.
language: en
site_title: JCM monitoring reports
invented: "Invented example: the project, its organisations and its figures are not real."
entered: >-
  The participants entered the code, values and criteria of {code}. jcm-report supplies only the form of the equations.
yes: "yes"
no: "no"
section: Section {section}
methodology_check: Methodology check
sentence: "{text}." # a few words that stand as a sentence
run_in_heading: "{text}." # one that opens a paragraph

dates: # {buddhist_year} may stand in for {year}
  day: "{day} {month} {year}"
  day_of_month: "{day} {month}"
  month: "{month} {year}"
  month_alone: "{month}"
  year: "{year}"
  year_of_tonnes: "{year}"
  days: "{first} – {last}"
  days_within_year: "{first_without_year} – {last}" # or with {first} and {last_without_year}
  months: [Jan, Feb, Mar, Apr, May, Jun, Jul, Aug, Sep, Oct, Nov, Dec]

states: {draft: Draft, sealed: Sealed, verified: Verified, issued: Issued}
statuses: {met: Met, not met: Not met, unknown: Unknown}
severities: {warning: Warning, note: Note, answered: Answered}
opinions: {positive: Positive opinion, qualified: Qualified opinion, adverse: Adverse opinion, disclaimer: Disclaimer of opinion}
changes: {added: added, changed: changed, removed: removed}
origins: {default: The methodology's default, calculated: Calculated}
actions: {leave out: Left out, exclude: Excluded, replace: Replaced, new register: New register}
search_kinds: {project: Project, period: Period, equipment: Equipment, finding: Finding}
results:
  RE: Reference emissions
  PE: Project emissions
  ER: Emission reductions
  whole: Whole tonnes
  claimable: Claimable
  period: Period and its claim
  provisional: Period and its claim (provisional)
  a_year: A year of 365 days

formula: {and: and, or: or, not: not, in: in, if: if, else: otherwise, mean: mean, count: count, peak: peak sum, round: round, floor: floor}

# What kind of step this is. It is the step's title where the methodology gives none.
steps:
  input: Input
  estimate: Estimate
  constant: Fixed by the methodology
  default: Not given, so the methodology's default
  otherwise: Not given, so worked out
  conversion: From {given} to {wanted}
  reading: As read
  share: Share of a reading, by time
  sum: Sum of the readings
  multiplied: Times the meter's multiplier
  energy: Mean power × hours
  rate: Rate of reductions of unit {position}, {id}
  tried-rate: Rate of reductions of unit {position}, {id}, with all of the meter's readings taken for it
  lowest-rate: Lowest rate of reductions
  taken: The first unit that has the lowest rate
  allotted: All that {shared_meter} reads counts under the unit that is taken, so this is not the unit's own use
  deduction: Meter correction
  lowered: Lowered for meter error
  raised: Raised for meter error
  permissible_error: Permissible error in the calibration of {date}
  error: Error found by the calibration of {date}
  leave-out: As read, and left out
  exclude: As read, in time that is excluded
  replace: As read, and replaced
  new-register: First reading of a new register
  replacement: The register reading used in its place
  days: Days in service
  whole: Whole tonnes for {year}, rounded down
  eligible: Eligibility (1, or 0 if a criterion is not met)
  claimable: Claimable tonnes

# Who says what in Tables 1 and 2.
attribution:
  not_stated: Not stated
  option_assumed: Not stated; taken as {letter}
  asked_heading: What the methodology asks for
  expected_heading: What the methodology file expects
  stated: "Stated by the participants: {source}"
  declared: Stated by the participants
  no_source: The participants state no source
  looked_up: "The methodology's default: {table}"
  last_preference: No value is given, so the last source in the order of preference is used
  for_rows: "{origin} ({ids})"
  for_many_rows: "{origin} ({ids} and {count} more)"
  asked: "The methodology asks for: {source}"
  expected: "The methodology file expects: {source}"
  preference: "The methodology's order of preference: {sources}"
  default_source: "Source of the default: {source}"
  per_period: "{unit}/p"
  plan_key: Each numbered line gives what the participants state. In the units, p is a year of 365 days.
  report_key: Each numbered line gives what the participants state. In the units, p is the monitoring period.

option: Option {letter}
options_title: Monitoring options
options:
  A: Public data that others have measured, such as statistics or specifications.
  B: Traded amounts that were metered, shown by invoices or other commercial papers.
  C: The participants' own measurements.

tables:
  plan_1: Table 1. Parameters to be monitored
  report_1: Table 1. Monitored parameters
  "2": Table 2. Parameters fixed in advance
  plan_3: Table 3. Estimated CO2 emission reductions
  report_3: Table 3. Calculated CO2 emission reductions
  plan_1_columns:
    [Point, Parameter, Description, Estimated value, Unit, Option, Source of data, Method and procedures, Frequency, Comments]
  report_1_columns:
    [Period, Point, Parameter, Description, Monitored value, Unit, Option, Source of data, Method and procedures, Frequency, Comments]
  2_columns: [Parameter, Description, Value, Unit, Source of data, Comments]

workbook:
  notice: This is jcm-report's layout of the published tables. It is not the official JCM file.
  key: "Blue on yellow: an input. Black on white: a formula. Grey: a choice that selected a formula; change it in the project folder."
  plan_input: Monitoring plan, input sheet
  plan_separate: Monitoring plan, values for each piece of equipment
  plan_process: Monitoring plan, calculation
  report_input: Monitoring report, input sheet
  report_separate: Monitoring report, values for each piece of equipment
  report_process: Monitoring report, calculation
  structure: Monitoring structure
  readings: Readings by month
  eligibility: Eligibility conditions
  declared: Declared by the participants
  see: Next sheets
  defaults: Tables of default values
  no_result: No result can be calculated, since an estimate or a reference value is lacking.
  equipment_columns: [Id, Name, Belongs to]
  process_columns: [Step, Id, Description, Symbol, Dates, Value, Unit, Formula, Section]
  readings_columns: [Step, Id, Parameter, Meter, Dates, Value, Unit, File, Lines, Readings]
  eligibility_columns: [Criterion, Condition, Id, Test, Result]
  terms: Terms of formulas that are too long for one cell
  terms_columns: [Used in, Value]
  dated_elsewhere: "Values of {parameters} that hold for only a part of the period are typed in the calculation sheet."
  structure_columns: [Role, Duties]
  total: Monitoring report, all methodologies
  methodology: Methodology
  sums: The sums, as in the calculation trace
  sums_columns: [Description, "Value, tCO₂", Symbol, Dates, Step]
