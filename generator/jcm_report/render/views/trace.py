"""The calculation trace: its sections, and what each step's row says."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from markupsafe import Markup

from jcm_report.engine.calculation import Calculation
from jcm_report.engine.combined import WholeCalculation
from jcm_report.engine.steps.kinds import StepKind
from jcm_report.engine.steps.origins import (
    CalibrationOrigin,
    CorrectionOrigin,
    ProrationOrigin,
    ReadingsOrigin,
    TakenOrigin,
)
from jcm_report.engine.steps.step import Step
from jcm_report.engine.steps.trace import CONSTANTS, RESULTS, SHARED_METERS, Section
from jcm_report.findings import fill
from jcm_report.inputs.rows import Row
from jcm_report.render.filters import every_digit, step_numbers
from jcm_report.render.formulas import FormulaTypesetter
from jcm_report.render.quick_templates import as_html
from jcm_report.render.typeset import step_text, subscripted, symbol_html
from jcm_report.render.wording import Wording

_MOST_STEPS_UNFOLDED = 600  # a longer trace opens with its equipment folded away
_MOST_GROUPS_NEVER_FOLDED = 3
_MOST_GROUPS_IN_OUTLINE = 12
_MOST_USERS_SHOWN = 12  # the other steps that use a value are folded away
_LONGEST_SYMBOL = 39
_LONGEST_SYMBOL_WITHOUT_SUBSCRIPT = 5  # anything longer is a word, which the title has said already
_MINUTE = 60


@dataclass(frozen=True, kw_only=True)
class TraceSection:
    anchor: str
    title: str
    groups: dict[Row | None, list[Step]]
    unfolded: bool

    @property
    def too_many_to_list(self) -> bool:
        return len(self.groups) > _MOST_GROUPS_IN_OUTLINE


@dataclass(slots=True)
class StepRow:
    step: Step
    title: Markup
    dates: str | None = None  # where the title does not have them
    remarks: Markup | None = None
    shows_numbers: bool = False
    last_line: int | None = None
    sheet: str | None = None
    reason: str | None = None  # of a correction
    # On screen only:
    used_by: Markup | None = None
    further_users: list[Step] | None = None
    every_digit: str | None = None


def _is_true_symbol(symbol: str) -> bool:
    longest = _LONGEST_SYMBOL if "_" in symbol else _LONGEST_SYMBOL_WITHOUT_SUBSCRIPT
    return len(symbol) <= longest


def _sentences(sentences: list[str]) -> Markup | None:
    return Markup(" ".join(map(as_html, sentences))) if sentences else None


@dataclass(frozen=True)
class TraceView:
    wording: Wording
    calculation: Calculation
    whole: WholeCalculation  # which is `calculation`, unless the project has several methodologies

    @cached_property
    def used_by(self) -> dict[Step, list[Step]]:
        users = defaultdict[Step, list[Step]](list)
        for step in self.whole.steps:
            for used in step.uses:
                users[used].append(step)
        return users

    @cached_property
    def sections(self) -> list[TraceSection]:
        is_short = len(self.whole.steps) <= _MOST_STEPS_UNFOLDED
        return [
            TraceSection(
                anchor=self._section_anchor(section),
                title=self._section_title(section),
                groups=section.groups,
                unfolded=is_short or len(section.groups) <= _MOST_GROUPS_NEVER_FOLDED,
            )
            for section in self.calculation.sections
        ]

    def _section_anchor(self, section: Section) -> str:
        anchor = f"part-{section.table.strip('()')}"
        if section.again:
            first_group = next(iter(section.groups.values()))
            anchor += f"-{first_group[0].id}"
        return anchor

    def _section_title(self, section: Section) -> str:
        if section.table == CONSTANTS:
            return self.wording.gettext("Constants")
        if section.table == RESULTS:
            return self.wording.gettext("Results")
        if section.table == SHARED_METERS:
            title = str(self.wording.gettext("Shared meters"))
        else:
            title = self.wording.texts.text(self.calculation.evaluator.methodology.tables[section.table].title)
        return self.wording.gettext("%(title)s, continued", title=title) if section.again else title

    def rows(self, steps: list[Step], owner: Row | None, math: FormulaTypesetter) -> Iterator[StepRow]:
        for step in steps:
            row = self.row(step, owner, math)
            if math.screen:
                self._add_users(row)
                self._add_digits(row)
            yield row

    def row(self, step: Step, owner: Row | None, math: FormulaTypesetter) -> StepRow:
        """Less what only the table on screen shows."""
        row = StepRow(step, self._title(step, owner, math))
        if step.span and step.kind != StepKind.READING:
            row.dates = self.wording.calendar.span(step.span)
        if step.formula:
            row.shows_numbers = bool(step.uses) and step.formula is not step.uses[0]
            row.remarks = self._remarks_on_formula(step, math)
        elif isinstance(step.origin, ReadingsOrigin):
            self._add_readings(row, step.origin)
        elif isinstance(step.origin, CalibrationOrigin) and step.origin.meter:
            row.remarks = self._meter(step.origin.meter)
        elif step.section and not step.place.file:
            row.remarks = Markup.escape(self._section_reference(step.section))
        if step.change and step.kind != StepKind.CONVERSION:
            self._add_change(row, step.change)
        return row

    def _title(self, step: Step, owner: Row | None, math: FormulaTypesetter) -> Markup:
        if step.kind == StepKind.READING:
            return Markup(f"{symbol_html(step.symbol)}, {as_html(self.wording.calendar.span(step.span))}")
        title = math.title(step)
        if step.row and step.row is not owner:
            title += f" ({step.row.id})"
        if not step.formula and _is_true_symbol(step.symbol):
            return f"{title}, " + symbol_html(step.symbol)
        return Markup.escape(title)

    def _section_reference(self, section: str) -> str:
        return self._as_sentence(fill(self.wording.words["section"], {"section": section}))

    def _as_sentence(self, text: str) -> str:
        return fill(self.wording.words["sentence"], {"text": text})

    def _remarks_on_formula(self, step: Step, math: FormulaTypesetter) -> Markup | None:
        kinds = self.wording.words["steps"]
        remarks: list[str] = []
        if isinstance(step.origin, ProrationOrigin):
            remarks.append(self._proration(step.origin))
        elif isinstance(step.origin, TakenOrigin):
            taken = step.origin.ids[int(step.amount) - 1]
            remarks.append(self.wording.gettext("<b>%(id)s is taken.</b>", id=taken))
        elif step.about and step.kind in kinds:
            remarks.append(self._as_sentence(subscripted(math.kind_of(step))))
        if step.because:
            remarks.append(self._grounds(step.because, math))
        if step.section:
            remarks.append(self._section_reference(step.section))
        if step.uses and not math.screen:
            numbers = step_numbers(step.uses)
            remarks.append(
                self.wording.ngettext("From step %(steps)s.", "From steps %(steps)s.", len(step.uses), steps=numbers)
            )
        return _sentences(remarks)

    def _proration(self, origin: ProrationOrigin) -> Markup:
        ngettext = self.wording.ngettext
        values = {"part": f"{origin.inside:,}", "num": f"{origin.length:,}"}
        if origin.unit_seconds == 1:
            return ngettext(
                "%(part)s of the reading’s %(num)s second.",
                "%(part)s of the reading’s %(num)s seconds.",
                origin.length,
                **values,
            )
        if origin.unit_seconds == _MINUTE:
            return ngettext(
                "%(part)s of the reading’s %(num)s minute.",
                "%(part)s of the reading’s %(num)s minutes.",
                origin.length,
                **values,
            )
        return ngettext(
            "%(part)s of the reading’s %(num)s day.",
            "%(part)s of the reading’s %(num)s days.",
            origin.length,
            **values,
        )

    def _grounds(self, choosers: tuple[Step, ...], math: FormulaTypesetter) -> Markup:
        """Why this formula applies, and not another."""
        pgettext = self.wording.pgettext
        grounds = [(math.name(step), step_text(step, self.wording.words)) for step in choosers]
        if len(grounds) == 1:
            name, value = grounds[0]
            return pgettext("why a formula applies", "As %(name)s is %(value)s.", name=name, value=value)
        *others, last = (
            pgettext("why a formula applies", "%(name)s is %(value)s", name=name, value=value)
            for name, value in grounds
        )
        # Translators: this joins all but the last of three or more grounds.
        joined = pgettext("why a formula applies", " and ").join(others)
        # Translators: each ground is worded as "supply is grid".
        return pgettext("why a formula applies", "As %(others)s and %(last)s.", others=joined, last=last)

    def _add_change(self, row: StepRow, day: date) -> None:
        shown = self.wording.calendar.day(day)
        if row.step.kind == StepKind.INPUT:
            remark = self.wording.gettext("Set by the change of %(date)s.", date=shown)
        else:
            remark = self.wording.gettext("Blank since the change of %(date)s.", date=shown)
        row.remarks = _sentences([row.remarks, remark] if row.remarks else [remark])

    def _meter(self, name: str) -> Markup:
        return self.wording.gettext("Meter %(name)s.", name=name)

    def _add_readings(self, row: StepRow, origin: ReadingsOrigin) -> None:
        row.last_line = origin.last_line
        row.sheet = origin.sheet or None
        if isinstance(origin, CorrectionOrigin):
            row.reason = origin.reason
        ngettext = self.wording.ngettext
        count = f"{origin.count:,}"
        remarks: list[str] = []
        if origin.meter:
            remarks.append(self._meter(origin.meter))
        if row.step.kind == StepKind.READING and origin.kind == "register":
            remarks.append(
                ngettext(
                    "What the register counted, over %(num)s step.",
                    "What the register counted, over %(num)s steps.",
                    origin.count,
                    num=count,
                )
            )
        elif origin.count != 1:
            remarks.append(ngettext("Sum of %(num)s reading.", "Sum of %(num)s readings.", origin.count, num=count))
        if origin.drawn_in_to:
            dates = self.wording.calendar.span(origin.drawn_in_to)
            remarks.append(self.wording.gettext("Counts in full, for the days in service: %(dates)s.", dates=dates))
        row.remarks = _sentences(remarks)

    def _add_users(self, row: StepRow) -> None:
        users = self.used_by.get(row.step)
        if not users:
            return
        # A step's id is safe in a link as it is.
        links = ", ".join([f'<a href="#{user.id}">{user.number}</a>' for user in users[:_MOST_USERS_SHOWN]])
        # Translators: the numbers of the steps that use this one.
        row.used_by = self.wording.gettext("Used by %(steps)s", steps=Markup(links))
        row.further_users = users[_MOST_USERS_SHOWN:]

    def _add_digits(self, row: StepRow) -> None:
        if not row.step.formula:
            return
        digits = every_digit(row.step)
        if digits != step_text(row.step, self.wording.words):
            row.every_digit = digits
