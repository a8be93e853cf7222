"""The block that an error prints is one to start from."""

from decimal import Decimal

from inputs.samples import ONE_DAY, kwh
from support import CLEANROOM, PERIOD, READINGS


def with_printed_block(error):
    """A period.yaml for one day, with the block that follows the error's first line."""
    _, _, block = error.message.partition("\n")
    return ONE_DAY + block


def test_the_block_that_an_error_prints_works(calc):
    text = "Logger 7\nDate,Time,Usage_kWh\n" + "".join(f"2024/03/15,{hour}:00,5\n" for hour in range(1, 25))
    (error,) = calc({READINGS: text, PERIOD: ONE_DAY}, base=CLEANROOM).errors
    assert '"Usage_kWh"' in error.message
    assert kwh(calc({READINGS: text, PERIOD: with_printed_block(error)}, base=CLEANROOM)) == 120


def test_block_for_mean_power_takes_every_column_that_is_an_id(calc):
    text = "When,C1 [kW],C2 [kW]\n" + "".join(f"2024-03-15 {hour}:00,100,50\n" for hour in range(1, 25))
    (error,) = calc({READINGS: text, PERIOD: ONE_DAY}).errors
    assert calc({READINGS: text, PERIOD: with_printed_block(error)})["PE"] == Decimal("1.8")
