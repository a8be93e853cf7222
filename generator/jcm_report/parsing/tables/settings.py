"""What a table file cannot say for itself."""

from typing import Annotated, Literal

from pydantic import Field, WithJsonSchema

from jcm_report.parsing import limits
from jcm_report.parsing.encoding import codec
from jcm_report.parsing.schema import Model, Text, Whole, from_text

MOST_HEADING_ROWS = 5


class FileSettings(Model):
    """What a file cannot say for itself."""

    file: Text
    """The file's name. Under `readings`, a pattern such as plant-*.csv will do."""
    date_order: Literal["dmy", "mdy", "ymd"] | None = None
    decimal: Literal[".", ","] | None = None
    encoding: Annotated[str, from_text(codec), WithJsonSchema({"type": "string"})] | None = None
    sheet: Text | None = None
    table: Annotated[Whole, Field(ge=1)] | None = None
    """Which of a web page's tables is the last to be read, counted from 1."""
    first_row: Annotated[Whole, Field(ge=1, le=limits.PREAMBLE_LINES)] | None = None
    """The number of the first row below the heading."""
    heading_rows: Annotated[Whole, Field(ge=0, le=MOST_HEADING_ROWS)] | None = None
    """How many rows the heading has: 0 where there is none."""

    @property
    def places_heading(self) -> bool:
        return self.first_row is not None or self.heading_rows is not None
