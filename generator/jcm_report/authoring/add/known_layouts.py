"""Layouts that `add` knows by their headings. Each is a file in layouts/."""

from functools import cache
from pathlib import Path

from jcm_report.authoring.add.outline import Outline
from jcm_report.findings import Findings
from jcm_report.parsing.schema import Model, Text, Texts, validate
from jcm_report.parsing.text import fold_key
from jcm_report.parsing.yaml_file import read_yaml


class KnownLayout(Model):
    name: Text
    headings: Texts
    """A file must have them all."""
    columns: Texts
    where: dict[str, Text] = {}
    unit: Text | None = None
    """Of the rows that `where` picks."""
    answers: dict[str, Text] = {}
    """Keys of a description, for where the file does not settle them."""


@cache
def known_layouts() -> list[KnownLayout]:
    layouts = []
    for path in sorted(Path(__file__).with_name("layouts").glob("*.yaml")):
        findings = Findings()
        layout = validate(KnownLayout, read_yaml(path.read_bytes(), path.name, findings), findings)
        assert layout is not None and not findings.errors, f"{path.name} is part of the product"
        layouts.append(layout)
    return layouts


def recognise(outline: Outline) -> KnownLayout | None:
    headings = {fold_key(part) for parts in outline.header_parts for part in parts}
    for layout in known_layouts():
        is_picked = all(any(text in row.texts for row in outline.rows) for text in layout.where.values())
        if headings.issuperset(map(fold_key, layout.headings)) and is_picked:
            return layout
    return None
