"""Registers that were replaced with no word of it."""

from engine_cases import register, warnings

STEADY = [500 + 80 * month for month in range(13)]
NEW_SERIAL = ["A1"] * 6 + ["B7"] * 7


def from_july(first):
    return [*STEADY[:6], *(first + 80 * month for month in range(7))]


def test_true_rollover_is_quiet(calc):
    assert warnings(calc(register([total % 1000 for total in STEADY], "rollover: 1000"))) == set()


def test_new_meter_that_is_taken_for_a_rollover(calc):
    assert calc(register(from_july(30), "rollover: 1000")).finding("rollover-doubtful").line == 8


def test_new_meter_that_starts_higher(calc):
    assert calc(register(from_july(1050))).finding("register-jumps").line == 8


def test_register_that_is_read_late_does_not_jump(calc):
    assert warnings(calc(register([*STEADY[:6], STEADY[6] + 45, *STEADY[7:]]))) == set()


def test_serial_number_tells_of_a_small_jump(calc):
    found = calc(register(from_july(990), serials=NEW_SERIAL)).finding("serial-changes")
    assert (found.facts["old"], found.facts["new"], found.line) == ("A1", "B7", 8)


def test_marked_replacement_and_row_numbers_are_quiet(calc):
    marked = register(from_july(1050), serials=NEW_SERIAL, corrections=["C1,2024-07-01,,new register,80"])
    assert warnings(calc(marked)) == set()
    assert warnings(calc(register(STEADY, serials=range(1, 14)))) == set()
