"""What the parser would misread in an xlsx or ods file.

It gives an error or a formula without a result as empty, and fails on the newer errors and on huge
numbers that are formatted as dates. Such cells are rewritten in memory before it sees them.
"""

import io
import re
import zipfile

from scrflow.data.formats.grid import ERROR_VALUE, UNCALCULATED, UNNAMED_ERROR

XLSX_WORKBOOK, ODS_CONTENT = "xl/workbook.xml", "content.xml"
DATES_FROM_1904 = re.compile(rb"""date1904=["'](1|true)|<table:null-date[^>]*["']1904-01-01""")
# Libraries that cannot calculate store 0 for each result, and ask Excel to calculate on opening.
AWAITS_CALCULATION = re.compile(rb"""fullCalcOnLoad=["'](1|true)""")
CELL = re.compile(rb"<((?:\w+:)?)c((?:\s[^<>]*)?)(?<!/)>(.*?)</\1c>", re.DOTALL)
FORMULA = re.compile(rb"[<:]f[\s>/]")
VALUE = re.compile(rb"[<:]v(?:\s[^<>]*)?>([^<]*)<")
TYPE, STYLE = re.compile(rb"""\st=["'](\w+)["']"""), re.compile(rb"""\ss=["']\d+["']""")
# No date or time has so many days.
HUGE = re.compile(rb"v>(?:-?\d{7}|-\d{6}|-?[\d.]+[Ee]\+?\d)")
EMPTY_ODS_FORMULA = re.compile(
    rb"""<table:table-cell((?:\s+(?!office:value-type)[\w:-]+=(?:"[^"]*"|'[^']*'))+)\s*"""
    rb"(?:/>|></table:table-cell>)"
)


def counts_from_1904(content: bytes) -> bool:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        members = {XLSX_WORKBOOK, ODS_CONTENT} & set(archive.namelist())
        return any(DATES_FROM_1904.search(archive.read(name)) for name in members)


def with_faults_as_text(content: bytes) -> bytes:
    """The same workbook, in which each faulty cell holds a text such as #REF!."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    awaits_calculation = bool(AWAITS_CALCULATION.search(members.get(XLSX_WORKBOOK, b"")))
    mended = dict(members)
    for name, xml in members.items():
        if name == ODS_CONTENT and b"table:formula" in xml:
            mended[name] = EMPTY_ODS_FORMULA.sub(_ods_cell, xml)
        elif "worksheets/" in name and name.endswith(".xml") and _may_have_faults(xml):
            mended[name] = CELL.sub(lambda cell: _xlsx_cell(cell, awaits_calculation), xml)
    if mended == members:
        return content
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, xml in mended.items():
            archive.writestr(name, xml)
    return packed.getvalue()


def _may_have_faults(xml: bytes) -> bool:
    return b't="e"' in xml or b"t='e'" in xml or b"f>" in xml or bool(HUGE.search(xml))


def _xlsx_cell(cell: re.Match[bytes], awaits_calculation: bool) -> bytes:
    prefix, attributes, body = cell.groups()
    kind = typed[1] if (typed := TYPE.search(attributes)) else b"n"
    value = stored[1].strip() if (stored := VALUE.search(body)) else None
    if kind == b"e":
        shown = (value or b"").decode(errors="replace")
        text = shown if ERROR_VALUE.fullmatch(shown) else UNNAMED_ERROR
    elif FORMULA.search(body) and _lacks_result(kind, value, awaits_calculation):
        text = UNCALCULATED
    elif HUGE.search(body):
        return b"<%bc%b>%b</%bc>" % (prefix, STYLE.sub(b"", attributes), body, prefix)
    else:
        return cell[0]
    result = b"<%bv>%b</%bv>" % (prefix, text.encode(), prefix)
    return b'<%bc%b t="str">%b</%bc>' % (prefix, TYPE.sub(b"", attributes), result, prefix)


def _lacks_result(kind: bytes, value: bytes | None, awaits_calculation: bool) -> bool:
    if kind in (b"str", b"inlineStr"):
        # An empty text is a result, as of =IF(A1>0, A1, "").
        return kind == b"str" and not value and awaits_calculation
    return not value or (awaits_calculation and kind == b"n" and value in (b"0", b"0.0"))


def _ods_cell(cell: re.Match[bytes]) -> bytes:
    if b"table:formula=" not in cell[1]:
        return cell[0]
    return (
        b'<table:table-cell%b office:value-type="string"><text:p>%b</text:p></table:table-cell>'
        % (cell[1], UNCALCULATED.encode())
    )
