"""Years, half-years, quarters and months, light enough for jobs that do not import pandas."""

import datetime
import re
from dataclasses import dataclass

FREQUENCIES = {"annual": 1, "half-yearly": 2, "quarterly": 4, "monthly": 12}
FREQUENCY_NAMES = {per_year: name for name, per_year in FREQUENCIES.items()}


@dataclass(frozen=True, order=True)
class Period:
    """`part` is the half, quarter or month, from 1, and `per_year` is 1, 2, 4 or 12."""

    year: int
    part: int = 1
    per_year: int = 1

    @classmethod
    def parse(cls, text: str) -> "Period":
        """From the spelling of results: 2019, 2019H2, 2019Q4 or 2019-12."""
        match = re.fullmatch(r"(\d{4})(?:H([12])|Q([1-4])|-(0[1-9]|1[0-2]))?", text)
        if not match:
            raise ValueError(f"'{text}' is not a period such as 2019, 2019Q4 or 2019-12")
        year, half, quarter, month = match.groups()
        if half:
            return cls(int(year), int(half), 2)
        if quarter:
            return cls(int(year), int(quarter), 4)
        return cls(int(year), int(month), 12) if month else cls(int(year))

    def __str__(self) -> str:
        if self.per_year == 1:
            return str(self.year)
        if self.per_year == 2:
            return f"{self.year}H{self.part}"
        return f"{self.year}Q{self.part}" if self.per_year == 4 else f"{self.year}-{self.part:02}"

    def __add__(self, steps: int) -> "Period":
        year, part = divmod(self.ordinal + steps, self.per_year)
        return Period(year, part + 1, self.per_year)

    @property
    def ordinal(self) -> int:
        """The number of periods since the start of the year 0."""
        return self.year * self.per_year + self.part - 1

    @property
    def first_day(self) -> datetime.date:
        return datetime.date(self.year, (self.part - 1) * 12 // self.per_year + 1, 1)

    @property
    def day_after(self) -> datetime.date:
        return (self + 1).first_day

    def within(self, per_year: int) -> "Period":
        """The longer period that holds this one."""
        return Period(self.year, (self.part - 1) * per_year // self.per_year + 1, per_year)

    def through(self, last: "Period") -> list["Period"]:
        return [self + step for step in range(last.ordinal - self.ordinal + 1)]
