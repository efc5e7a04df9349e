"""Where something stands in a user's file, as a phrase that a report can translate."""

from functools import cached_property

from scrflow.core.phrases import Phrase, Wording, phrase


class Place(Phrase):
    """Every figure of a panel has one, so its wording is built only if a notice names it."""

    __slots__ = ("_parts",)
    _parts: tuple[str, str, str, str, str]

    @classmethod
    def within(
        cls, file: str, sheet: str = "", row: str = "", column: str = "", header: str = ""
    ) -> "Place":
        text = f"{file}, sheet '{sheet}'" if sheet else file
        if row:
            text += f", row {row}, column {column}" if column else f", row {row}"
        place = cls(f"{text} ('{header}')" if header else text)
        place._parts = file, sheet, row, column, header
        return place

    def under(self, header: str) -> "Place":
        file, sheet, row, column, _ = self._parts
        return self.within(file, sheet, row, column, header)

    @cached_property
    def wording(self) -> Wording:  # type: ignore[override]
        file, sheet, row, column, header = self._parts
        place = phrase("{file}", file=file)
        if sheet:
            place = phrase("{file}, sheet '{sheet}'", file=file, sheet=sheet)
        if row and column:
            place = phrase(
                "{place}, row {row}, column {column}", place=place, row=row, column=column
            )
        elif row:
            place = phrase("{place}, row {row}", place=place, row=row)
        if header:
            place = phrase("{place} ('{header}')", place=place, header=header)
        return place.wording
