"""What sorts of step there are."""

from enum import StrEnum


class StepKind(StrEnum):
    """The values are published: results.json prints them, and the theme's words.yaml describes each under `steps:`."""

    # Values that the participants or the methodology give
    INPUT = "input"
    ESTIMATE = "estimate"
    CONSTANT = "constant"
    DEFAULT = "default"
    DAYS = "days"

    # Values that a formula gives
    RULE = "rule"
    OTHERWISE = "otherwise"  # an input that is not given, and that the methodology works out instead
    CONVERSION = "conversion"

    # From readings to a monitored value
    READING = "reading"
    PRORATION = "share"
    SUM = "sum"
    MULTIPLIED = "multiplied"
    ENERGY = "energy"  # mean power times hours

    # From a shared meter to the units that it feeds
    RATE = "rate"
    TRIED_RATE = "tried-rate"  # where no formula gives it
    LOWEST_RATE = "lowest-rate"
    TAKEN = "taken"
    ALLOTTED = "allotted"

    # Meter error
    PERMISSIBLE_ERROR = "permissible_error"
    FOUND_ERROR = "error"
    DEDUCTION = "deduction"
    LOWERED = "lowered"
    RAISED = "raised"

    # Readings as they were before corrections.csv acted on them, and what it put in their place
    LEFT_OUT = "leave-out"
    EXCLUDED = "exclude"
    REPLACED = "replace"
    NEW_REGISTER = "new-register"
    REPLACEMENT = "replacement"

    # Results
    TOTAL = "total"
    WHOLE_TONNES = "whole"
    ELIGIBLE = "eligible"
    CLAIMABLE = "claimable"

    # Steps that never stand in a trace
    TEST = "test"  # a criterion's condition, or a methodology's check
    BLANK = "blank"  # an input that is not given
    UNLISTED = "unlisted"  # a look-up of a key that its table lacks
    UNKNOWN = "unknown"  # any other value that cannot be had
    SYMBOL = "symbol"  # a quantity in an equation that is printed without values
