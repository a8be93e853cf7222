"""Holds a workbook to the limits that Microsoft publishes for Excel."""

import re
import zipfile
from html import unescape

from openpyxl.formula import Tokenizer
from openpyxl.formula.tokenizer import Token
from openpyxl.utils import column_index_from_string


def length(text):
    return len(text.encode("utf-16-le")) // 2


def formula_faults(formula):
    if length(formula) > 8192:
        yield "characters in a formula"
    arguments = []  # so far, of each open call
    for token in Tokenizer(f"={formula}").items:
        if token.type == Token.FUNC and token.subtype == Token.OPEN:
            arguments.append(1)
        elif token.type == Token.FUNC:
            if arguments.pop() > 255:
                yield "arguments"
        elif token.type == Token.SEP:
            arguments[-1] += 1
        elif token.subtype == Token.TEXT and length(token.value[1:-1].replace('""', '"')) > 255:
            yield "characters in a string"
        if len(arguments) > 64:
            yield "nested levels"


def texts_in(xml, tag):
    return [unescape(text) for text in re.findall(rf"<{tag}(?: [^>]*)?>([^<]*)</{tag}>", xml)]


def part_faults(xml):
    for formula in texts_in(xml, "f"):
        if len(formula) > 250:  # a shorter one can break no limit
            yield from formula_faults(formula)
    for text in texts_in(xml, "t"):
        if length(text) > 32767 or text.count("\n") > 253:
            yield "text in a cell"
    if any(length(footer) > 255 for footer in texts_in(xml, "oddFooter")):
        yield "footer"
    for column, row in re.findall(r'<dimension ref="\w+:([A-Z]+)(\d+)"', xml):
        if column_index_from_string(column) > 16384 or int(row) > 1048576:
            yield "size of a sheet"
    if any(len(name) > 31 for name in re.findall(r'<sheet name="([^"]*)"', xml)):
        yield "name of a sheet"


def broken_limits(file):
    with zipfile.ZipFile(file) as package:
        return sorted({fault for name in package.namelist() for fault in part_faults(package.read(name).decode())})
