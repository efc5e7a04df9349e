"""Error cells in the old binary workbook, by Microsoft's formats MS-CFB and MS-XLS."""

import struct
from collections.abc import Iterator, Sequence

ERROR_CODES = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}
ERROR_CODES |= {42: "#N/A"}
START, END, SHEET, FORMULA, CONSTANT = 0x809, 0xA, 0x85, 0x6, 0x205
SMALL_STREAM, SMALL_SECTOR = 4096, 64


def xls_errors(content: bytes) -> list[list[tuple[int, int, str]]]:
    """For each sheet in order: the row, the column and what the cell shows."""
    stream = _workbook_stream(content)
    starts = [_integers(body[:4])[0] for kind, body in _records(stream, 0) if kind == SHEET]
    return [list(_errors(stream, start)) for start in starts]


def _errors(stream: bytes, start: int) -> Iterator[tuple[int, int, str]]:
    for kind, body in _records(stream, start):
        if kind == CONSTANT and body[7:8] == b"\x01":
            code = body[6]
        elif kind == FORMULA and body[6:7] == b"\x02" and body[12:14] == b"\xff\xff":
            code = body[8]
        else:
            continue
        row, column = struct.unpack_from("<HH", body)
        yield row, column, ERROR_CODES.get(code, "#ERROR!")


def _records(stream: bytes, position: int) -> Iterator[tuple[int, bytes]]:
    """Up to the end of the part that starts here; a chart is a part within a sheet."""
    depth = 0
    while position + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, position)
        if kind in (START, END):
            depth += 1 if kind == START else -1
        if depth <= 0:
            return
        yield kind, stream[position + 4 : position + 4 + size]
        position += 4 + size


def _integers(content: bytes) -> tuple[int, ...]:
    return struct.unpack_from(f"<{len(content) // 4}I", content)


def _chain(content: bytes, size: int, following: Sequence[int], sector: int) -> bytes:
    parts: dict[int, bytes] = {}
    while sector < len(following) and sector not in parts:
        parts[sector] = content[sector * size : (sector + 1) * size]
        sector = following[sector]
    return b"".join(parts.values())


def _workbook_stream(content: bytes) -> bytes:
    size = 4096 if content[30] == 12 else 512
    body, header = content[size:], _integers(content[:512])
    directory_start, small_table_start, more = header[12], header[15], header[17]
    # The sectors of the allocation table: the header lists the first, and `more` leads to the rest.
    tables = list(header[19:])
    count = len(body) // size + 1
    while more < count and len(tables) < count:
        *listed, more = _integers(body[more * size : (more + 1) * size]) or (count,)
        tables += listed
    following = _integers(b"".join(body[n * size : (n + 1) * size] for n in tables[:count]))
    directory = _chain(body, size, following, directory_start)
    entries = [directory[at : at + 128] for at in range(0, len(directory) - 127, 128)]
    for wanted in ("Workbook\0", "Book\0"):
        for entry in entries:
            if not entry.startswith(wanted.encode("utf-16-le")):
                continue
            start, length = _integers(entry[116:124])
            if length >= SMALL_STREAM:
                return _chain(body, size, following, start)[:length]
            small = _chain(body, size, following, _integers(entries[0][116:120])[0])
            small_table = _integers(_chain(body, size, following, small_table_start))
            return _chain(small, SMALL_SECTOR, small_table, start)[:length]
    return b""
