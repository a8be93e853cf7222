# The wording of warnings and notes. Words in braces are filled in. A theme may translate `title` and
# `message`; the severity is always taken from the default theme.

# Eligibility
not-eligible:
  severity: warning
  title: Criterion not met
  message: "Criterion {criterion} is not met: {conditions}. No tonnes can be claimed{under}."
eligibility-unknown:
  severity: warning
  title: Criterion undecided
  message: "Criterion {criterion} lacks an input: {conditions}. The result is provisional until it is given."
declared-without-evidence:
  severity: warning
  title: Declaration without evidence
  message: Criterion {criterion} is declared to be met, but no evidence is named. List a file under its `evidence`.

# Values
unusual-unit:
  severity: warning
  title: Value in another unit?
  message: >-
    {parameter} of {id} is {value}, outside the usual range ({usual}). It would fit in {likely}: if that is its unit,
    write it after the number. {advice}
unusual-decimal:
  severity: warning
  title: Slipped decimal point?
  message: >-
    {parameter} of {id} is {value}, outside the usual range ({usual}). If a decimal point has slipped, it may be
    {likely}. {advice}
unusual-fraction:
  severity: warning
  title: Fraction for a per cent?
  message: >-
    {parameter} of {id} is {value}, outside the usual range ({usual}). If it is a fraction, write {likely} %. {advice}
unusual-value:
  severity: warning
  title: Unusual value
  message: "{parameter} of {id} is {value}, outside the usual range ({usual}). Check it against its source. {advice}"
unusual-result:
  severity: warning
  title: Unusual result
  message: "{about} comes to {value} for {id}, outside the usual range ({usual}). {advice}"
design-value-missing:
  severity: warning
  title: Design value not stated
  message: >-
    {parameter} of {id} is fixed in advance, but is not stated, and its {table} have come or gone. The most that they
    ever gave together stands in for it. State the design value.

# A methodology file of the participants' own
first-release-included:
  severity: note
  title: Built on the first release's files
  message: >-
    This methodology removes, alters or defines a name that {files} has since put to another use. So it builds on
    that as the first release had it, without the later corrections and checks.
condition-on-readings:
  severity: warning
  title: Condition rests on readings
  message: >-
    This condition needs readings, so it cannot be judged in advance, and meter errors are not counted against it.
    Test a reading under the table's checks.
formula-unit:
  severity: warning
  title: Formula cannot give its unit
  message: >-
    The values in the formula of {parameter} cannot give {unit}. A factor may be missing or upside down, or a unit
    misstated. Write any bare number that has a unit as a constant.
formula-scale:
  severity: warning
  title: Formula lacks a conversion
  message: >-
    The formula of {parameter} gives another unit than {unit}, and nothing in a formula is converted. It may lack
    "{correction}". Check the units of its values.
formula-mixes-units:
  severity: warning
  title: Formula mixes units
  message: >-
    The formula of {parameter} adds, subtracts or chooses between values of different units, and nothing in a formula
    is converted. Check the units of its values.

# Readings
gap:
  severity: warning
  title: Time with no reading
  message: >-
    {parameter} of {id} has no reading for {dates}, which is {percent}% of its time in service. That time counts
    as zero.{cure}
prorated:
  severity: note
  title: Readings shared by time
  message: >-
    Readings that run across the edge of the period, a year end or a date of change are shared by time
    ({count} in this file).
outside-period:
  severity: note
  title: Readings outside the period
  message: Readings that lie outside the period are left out ({count} in this file, within {dates}).
out-of-service:
  severity: warning
  title: Readings out of service
  message: >-
    Readings of {parameter} from days on which {id} is not in service are left out ({count} in all). Check its
    from and until.
mostly-out-of-service:
  severity: warning
  title: Reading beyond the days in service
  message: >-
    The reading of {parameter} for {dates} counts in full, but {id} is in service only for {in_service}. It may
    include what other equipment used. Give the figure for those days alone, or check its from and until.
same-readings:
  severity: warning
  title: Same readings twice
  message: >-
    {parameter} of {point} for {dates} repeats the readings of {other} for {other_dates}, at {other_place}. One may
    be a copy, or one meter may stand under both.
duplicate:
  severity: note
  title: Repeated readings
  message: Repeated readings of {parameter} for {id} count once ({count} in all). The first is {first}.
above-capacity:
  severity: warning
  title: Above rated power
  message: >-
    {parameter} of {id} for {dates} is {times} times what its rated {rated} uses in that time. Readings above 1.5
    times: {count}.
meters-above-capacity:
  severity: warning
  title: Meters together above rated power
  message: >-
    For {dates}, the meters for {parameter} of {id} ({meters}) add up to {times} times what its rated {rated} uses in
    that time. One may include another, or feed other equipment.
above-sunlight:
  severity: warning
  title: More than the sun can give
  message: >-
    {parameter} of {id} for {dates} is {times} times the most that the sun can give its rated {rated} in that time.
    Readings above that limit: {count}. Check the unit, the rated power, and whether a reading makes up for earlier ones.
output-at-night:
  severity: warning
  title: Output at night
  message: >-
    {percent}% of {parameter} of {id} lies between {dusk} and {dawn}, when it is dark. The logger's clock may be in
    another time zone, or the meter may count something else as well.
below-capacity:
  severity: warning
  title: Far below rated power
  message: >-
    {parameter} of {id} comes to {percent}% of what its rated {rated} uses. Check the unit and the decimal mark.
unusual-month:
  severity: warning
  title: Unusual month
  message: In {month}, {parameter} of {id} runs at {times} times its median month.
spike:
  severity: warning
  title: Spike in the readings
  message: >-
    For {dates}, {parameter} of {id} runs at {times} times the level that only one reading in twenty passes. Readings
    above ten times: {count}.
unit-suspect:
  severity: warning
  title: Month in another unit?
  message: >-
    In {month}, {parameter} of {id} runs at {times} times its median month. It is stated in {unit}, but looks like
    {likely}.
logger-frozen:
  severity: warning
  title: Logger frozen?
  message: >-
    {parameter} of {id} is {value} in each of {count} readings in a row, for {dates}. A logger that loses its meter
    may repeat the last value. If so, exclude that time in corrections.csv.
meter-at-zero:
  severity: warning
  title: Meter stopped?
  message: >-
    Within {dates}, {parameter} of {id} is zero while {percent}% of the period's {used} is used. Its meter may have
    stopped.
serial-changes:
  severity: warning
  title: Another meter's register
  message: >-
    Within {dates}, the serial number beside the register for {parameter} of {id} changes from {old} to {new}. The
    difference between two meters is counted as use. Mark the new one's first reading as a new register in
    corrections.csv.
rollover-doubtful:
  severity: warning
  title: Rollover or new meter?
  message: >-
    The register for {parameter} of {id} falls within {dates}. Taken as a rollover, that gives {times} times its
    highest rate at any other time. If the meter was replaced, mark a new register in corrections.csv.
register-jumps:
  severity: warning
  title: Register jumps
  message: >-
    For {dates}, the register for {parameter} of {id} rises at {times} times its highest rate at any other time. If a
    new meter started from a higher figure, mark a new register in corrections.csv.
correction-raises:
  severity: warning
  title: Corrections raise the claim
  message: >-
    Corrections to {parameter} of {id} raise the reductions by {tonnes} tCO2 ({count} in all). That much rests on the
    participants' evidence, and not on the meter.
register-bridged:
  severity: warning
  title: Time still counted
  message: >-
    Readings of the register for {parameter} of {id} are left out, but what it counted between the readings on both
    sides is still claimed. To claim nothing for that time, use the action exclude.
readings-unused:
  severity: warning
  title: Readings not used
  message: >-
    There are readings of {parameter} for {id}, but the options chosen for it do not use them. Check those options.
invoice-differs:
  severity: warning
  title: Meters differ from an invoice
  message: >-
    For {dates}, the meters of {id} give {metered} {unit} of {parameter} and the invoice {invoiced} {unit}. The
    difference of {percent}% is beyond {tolerance}%.
invoice-agrees:
  severity: note
  title: Meters agree with an invoice
  message: >-
    For {dates}, the meters of {id} give {metered} {unit} of {parameter} and the invoice {invoiced} {unit}. The
    difference of {percent}% is within {tolerance}%.

# Meters and upkeep
calibration-missing:
  severity: warning
  title: No calibration
  message: No calibration is on record for {parameter} of {point}. Its readings are used as they are.
calibration-lapsed:
  severity: warning
  title: Calibration lapsed
  message: >-
    No calibration covers {parameter} of {id} for {dates}. Those readings are moved by {percent}% in the direction
    that lowers the reductions.
meter-error:
  severity: warning
  title: Meter out of tolerance
  message: >-
    On {date}, the meter for {parameter} of {id} was found {error}% off, beyond the tolerance of {tolerance}%.
    Readings for {dates} are moved by {percent}% in the direction that lowers the reductions.
meter-beyond-class:
  severity: warning
  title: Meter beyond its class
  message: >-
    On {date}, the meter for {parameter} of {id} was found {error}% off, where {permissible}% is permissible. That is
    within the project's tolerance, so readings for {dates} are not moved for it.
tolerance-raised:
  severity: warning
  title: Tolerance raised
  message: >-
    meter_tolerance is {tolerance}%, above the usual {usual}%. Readings of a meter that is found off by up to that
    much are not moved.
calibration-inherited:
  severity: warning
  title: New meter under an old calibration
  message: >-
    {parameter} of {id} has a new meter or register from {since}, but is still covered by the calibration of {date}.
    Add the new meter's own calibration, and end the old one's valid_until on the day that it was taken out.
meter-spelt-twice:
  severity: warning
  title: One meter spelt two ways?
  message: >-
    {parameter} of {id} has a meter {one} and a meter {other}. They count as two, so their readings are added, and
    neither takes the other's calibrations. If they are one, spell it one way.
meter-unread:
  severity: warning
  title: Calibrated meter with no readings
  message: >-
    The meter {meter} for {parameter} of {id} is calibrated for this period, but has no readings. Add them, or if it
    was taken out, end its valid_until on that day.
option-weaker:
  severity: warning
  title: Weaker monitoring option
  message: >-
    The plan monitors {parameter} under option {option}, where the methodology has option {asked}. Under options A
    and B no calibration is asked for.
certificate-missing:
  severity: note
  title: No certificate named
  message: The meter for {parameter} of {id} needs a certificate from an accredited body. This calibration names none.
check-missing:
  severity: warning
  title: Periodical check not on record
  message: "Periodical checks of {id} for {dates}: {due} planned, {recorded} on record that count."

# The result and the period
negative-reductions:
  severity: warning
  title: Worse than the reference
  message: "{id} emitted {tonnes} tCO2 more than its reference. That is counted against the result."
above-estimate:
  severity: warning
  title: Above the estimate
  message: >-
    The reductions of {reductions} tCO2 are more than 10% above the plan's estimate for these days,
    {estimate} tCO2.
estimate-incomplete:
  severity: note
  title: Estimates lacking
  message: The plan has no estimate for {lacking}, so its reductions cannot be worked out.
between-periods:
  severity: warning
  title: Time between periods
  message: No period covers {dates}, between {period} and this one.
period-unreadable:
  severity: warning
  title: Another period cannot be read
  message: The dates of the period {period} cannot be read, so an overlap with it cannot be ruled out.
source-missing:
  severity: warning
  title: No source
  message: "{parameter} of {id} names no source. Write it as {value: …, source: …}."
sample-left:
  severity: warning
  title: Sample values left
  message: >-
    This file still holds sample text from the template: {texts}. Replace the sample values, or mark the
    project as an example.
sample-readings:
  severity: warning
  title: Sample readings left
  message: >-
    {count} readings of {parameter} of {id} are the invented ones that a new project starts with. Replace them with the
    meter's own, or mark the project as an example.
evidence-missing:
  severity: warning
  title: Evidence missing
  message: The file {name} is named as evidence, but is not in the project folder.
answer-unmatched:
  severity: warning
  title: Answer to no warning
  message: >-
    This answer for {code} matches no warning. Check its code, id, parameter and month, or remove it. The nearest
    open code: {nearest}.

# Verification and archives
verified-differs:
  severity: warning
  title: Verified tonnes differ
  message: For {year}, the entity verified {theirs} tCO2 and this report calculates {ours} tCO2.
verified-ineligible:
  severity: warning
  title: Opinion on an ineligible project
  message: The entity's opinion is favourable, but this report finds a criterion not met.
issued-differs:
  severity: warning
  title: Issued tonnes differ
  message: "{issued} tCO2 are recorded as issued, where {expected} tCO2 would be expected."
allocation-differs:
  severity: warning
  title: Allocation does not add up
  message: The allocation adds up to {allocated} tCO2, not to {total} tCO2.
dates-out-of-order:
  severity: warning
  title: Dates out of order
  message: >-
    The verification gives {key} as {day}, which is earlier than {before}, {other}.
request-open:
  severity: warning
  title: Open request
  message: The opinion is positive, but {id} ({type}) is still open.
far-open:
  severity: note
  title: Forward action request
  message: "{id}, raised in the verification of {period}, is still open: {request}"
changed-since-verification:
  severity: warning
  title: Changed since verification
  message: The inputs are no longer those that the entity verified. Their digest now begins {digest}.
digest-of-archive:
  severity: warning
  title: Digest of another kind
  message: This is the digest of the archive {archive}. Give the digest of the inputs, which its report prints.
changed-since-seal:
  severity: warning
  title: Changed since sealing
  message: >-
    This folder no longer matches revision {revision}, so it is a draft. What differs: {files}. Claimable tonnes
    then: {then}; now: {now}. Undo the change, or run `seal` with `--reason`.
line-endings-changed:
  severity: warning
  title: Line endings changed
  message: >-
    The period's own files differ from revision {revision} only in their line endings, which git may change in a clone.
    Put the line * -text into .gitattributes, commit it, and clone again.
shared-files-changed:
  severity: note
  title: Shared files changed
  message: >-
    Files that periods share have changed since revision {revision}: {files}. No figure or criterion has moved, so
    that revision stands, with its own digest, PDFs and workbook.
verification-unbound:
  severity: warning
  title: Opinion tied to no figures
  message: >-
    Nothing shows which figures this opinion is about, so it counts in no total of verified tonnes. Add the verified
    tonnes or the inputs_digest of the report that was verified (this one's begins {digest}), or seal the period.
opinion-unfavourable:
  severity: warning
  title: Tonnes beside an unfavourable opinion
  message: >-
    The opinion is given as {opinion}, yet tonnes are stated as verified or issued. None is counted. Check the
    opinion, or remove the tonnes.
over-issued:
  severity: warning
  title: More issued than is claimable
  message: >-
    {issued} tCO2 were issued for this period, which now comes to {now} tCO2, or {excess} fewer. Nothing is
    deducted here. Take it up with the third-party entity.
fixed-value-changed:
  severity: warning
  title: Fixed value differs from an earlier period
  message: >-
    {subject}: this period has {new} where revision {revision} of the period {period} has {old}, and no change says
    so. {cure} If the record is wrong, say so in an answer.
earlier-deficit:
  severity: warning
  title: Deficit in an earlier period
  message: >-
    Revision {revision} of the period {period} comes to {tonnes} tCO2, and {issued} tCO2 were issued for it. Nothing
    is deducted from this period. Ask the third-party entity how the deficit is to be made up.
signature-unchecked:
  severity: warning
  title: Signature not checked
  message: This revision is signed, but ssh-keygen was not found, so nothing shows that the signature still fits.
private-key-sealed:
  severity: warning
  title: Private key in an archive
  message: >-
    This archive holds a private key ({files}), so that file and the zip are kept off the site. Replace the key, since
    anyone who has had the archive has it too.

# Files
encoding-assumed:
  severity: note
  title: Encoding assumed
  message: This file is not UTF-8, and is read as {encoding}. If its text looks wrong, set `encoding` or save it as UTF-8.
encoding-doubtful:
  severity: warning
  title: Encoding in doubt
  message: >-
    This file is not UTF-8, and makes little sense as Thai, Japanese or Western text. It is read as {encoding}, so
    names may be garbled. Set `encoding`, or save it as UTF-8.
sheet-assumed:
  severity: note
  title: Sheet assumed
  message: "The sheet {sheet} is read. These are not: {others}."
column-suspect:
  severity: warning
  title: Column not used
  message: >-
    The column {column} is not used, and this table has no {meant}. If that is what it holds, head it so.
text-cut:
  severity: warning
  title: Text cut off
  message: >-
    YAML takes {text} for a comment, so it is left out. If it belongs to the text, put the whole text in quotes.
columns-ignored:
  severity: note
  title: Columns ignored
  message: "These columns are not used: {columns}."
line-skipped:
  severity: note
  title: Lines passed over
  message: Lines that hold no data are passed over ({count} in all). The first is {text}.
total-row:
  severity: note
  title: Total row
  message: The total of {column} agrees with its rows, and is not counted.
total-differs:
  severity: warning
  title: Total row differs
  message: The total of {column} is {total}, but its rows add up to {sum}. The rows are used. Check that none is missing.
register-by-month:
  severity: warning
  title: Register labelled by month
  message: >-
    Nothing says whether this register was read at the start or at the end of each month. The start is taken. If it
    was the end, every month has the next month's use. Add "stamp: end" or "stamp: start" to the file's description.
other-zone:
  severity: warning
  title: Times in another zone
  message: >-
    These times are in {zone}, and the project names no time zone, so readings may lie hours from their place. Name
    the factory's clock in project.yaml, as in "timezone: Asia/Bangkok", and they are converted to it.
heading-merged:
  severity: warning
  title: Column under a merged heading
  message: >-
    The heading {heading} also stands over {column}, whose figures are not counted. If they are readings, describe
    the file with jcm-report add.
rows-alike:
  severity: warning
  title: Rows counted once
  message: >-
    This row gives {parameter} of {id} the same time and value as line {line}, so they count once, but they differ in
    {column}. If both count, head that column "meter", or describe the file with jcm-report add.
length-assumed:
  severity: warning
  title: Length of a reading assumed
  message: >-
    No reading beside this one shows how long it lasted. It is taken to cover {dates}, and only its part within the
    period counts. Add the reading next to it, from the same meter.
readings-disjoint:
  severity: warning
  title: Previous reading differs
  message: >-
    The previous reading of {parameter} for {id} is {previous} here, but the row before closed at {current}. Each row's
    own difference counts. Check both for a slip, unless the meter was replaced.
part-blank:
  severity: warning
  title: One of a meter's columns is blank
  message: >-
    {parameter} of {id} is the sum of several columns, which are filled on most rows. Here {column} is blank, and counts
    as zero (rows like it: {count}). Check that no reading is lost.
register-dips:
  severity: warning
  title: Register dips
  message: >-
    The register of {parameter} for {id} reads {value} here, which the readings around it contradict. Such readings are
    left out ({count} in all), and the register counts on across them. If it was reset or replaced, say so in
    corrections.csv.
fault-outside-period:
  severity: note
  title: Faulty readings outside the period
  message: >-
    Readings of {parameter} for {id} that are unreadable or contradict another are left out ({count} in all). None can
    touch this period.
dates-swapped:
  severity: warning
  title: Day and month swapped
  message: >-
    A spreadsheet seems to have swapped the day and the month of dates up to the 12th, and left the others as text.
    They are swapped back, so that {stored} is read as {swapped}. Check that against the meter's own file.
dates-mixed:
  severity: warning
  title: Dates partly typed as text
  message: >-
    Dates after the 12th are text here, and the others are date cells, as when a spreadsheet swaps day and month. This
    one is read as {stored}, and not as {swapped}. Check each, and retype those that are text as year-month-day.
rows-hidden:
  severity: note
  title: Hidden rows
  message: Rows that the workbook hides are read like any other ({count} in all).
monthly-dates:
  severity: warning
  title: Dates a month apart
  message: >-
    Each date stands for one day, but these are a month apart. If the readings are monthly, head the column month.
file-empty:
  severity: warning
  title: Empty file
  message: This file holds no table.
file-ignored:
  severity: note
  title: File not read
  message: This is not read. Readings must be .csv, .tsv, .txt, .xlsx or .xls files that lie directly in readings/.
file-misnamed:
  severity: warning
  title: File not read
  message: This file is not read. If it is meant as {meant}, give it that name and its usual ending.
names-alike:
  severity: warning
  title: Two names that are taken for one
  message: >-
    This name differs from {other} only in letter case or Unicode form. A copy of the folder on Windows or macOS would
    lose one of the two. Rename one.
name-not-portable:
  severity: warning
  title: Name that Windows does not allow
  message: >-
    Windows does not allow this name, so the folder and the site cannot be copied there. Use a name without
    \ : * ? " < > |, that does not end in a full stop or a space, and is not CON, AUX, NUL, PRN, COM1 or the like.
name-altered:
  severity: note
  title: Name that Windows does not allow
  message: >-
    Windows does not allow this name, so the site and archives keep the file under another. Rename it before the
    project folder is copied to Windows.
file-misplaced:
  severity: warning
  title: File not read
  message: >-
    This is not read here. It belongs beside {beside}.
export-unmatched:
  severity: warning
  title: Settings for no file
  message: No file in readings/ matches {pattern}, so these settings are not used.
link-dropped:
  severity: warning
  title: Link or image left out
  message: >-
    {target} is left out. A link must lead to a web page or a file in the project, and an image must be a PNG,
    JPEG, GIF or WebP file in the project, of at most {mebibytes} MiB and {megapixels} million pixels.
images-reduced:
  severity: note
  title: Images shown reduced
  message: "To keep the page small, these images are shown with fewer pixels than their files have: {files}."
missing-glyph:
  severity: warning
  title: Characters that cannot be printed
  message: The PDF fonts lack {characters}, so a box is printed in their place. Latin, Thai and Japanese are covered.
large-file:
  severity: warning
  title: File too large for some hosts
  message: >-
    {name} in the site has {size} MB, and GitHub takes no file over 100 MB. Split or shrink the export or evidence
    behind it, give its project publish: summary, or choose another host.
large-site:
  severity: warning
  title: Site too large for some hosts
  message: >-
    The site has {size} MB, and GitHub Pages serves no site over 1 GB. Give the largest projects publish: summary,
    divide the projects among several sites, or choose another host.
translation-unused:
  severity: note
  title: Translation not used
  message: No text reads {text}, so this entry is not used. If that text was reworded, copy its new wording to `en`.
