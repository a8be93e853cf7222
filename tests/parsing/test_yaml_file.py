"""YAML from any bytes at all."""

import contextlib

from hypothesis import given, settings
from hypothesis import strategies as st

from jcm_report.findings import Findings, Refusal
from jcm_report.parsing.yaml_file import read_yaml

YAML_SIGNS = st.text("ab:-[]{},&*!|>\"'#?< \n\t", max_size=30).map(str.encode)


@settings(max_examples=500)
@given(st.binary(max_size=40) | YAML_SIGNS)
def test_any_bytes_give_yaml_or_a_refusal(data):
    with contextlib.suppress(Refusal):
        assert isinstance(read_yaml(data, "a.yaml", Findings()), dict)
