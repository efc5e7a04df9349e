"""Which columns of a file of claims give the size and the delay."""

from pathlib import Path

import pytest

from scrflow.core.errors import ScrflowError
from scrflow.data.settings import TableFile
from scrflow.studies.pure_premium.claims import read_claims

pytestmark = pytest.mark.usefixtures("here")
DATED = "claim_size,{},start_date,settlement_date\n50,365,2019-01-01,2019-01-31\n"


def read(content, path="a.csv", **settings):
    Path("a.csv").write_text(content)
    notices = []
    claims = read_claims(TableFile(path=path, **settings), notices)
    warnings = " ".join(notice.text for notice in notices if notice.severity == "warning")
    return claims[["size", "delay"]].to_numpy().tolist(), warnings


def test_a_claims_number_is_not_its_size_and_months_are_not_days():
    assert read("Claim,Cost,Delay (months)\n100001,50,12\n")[0] == [[50, 365]]
    with pytest.raises(ScrflowError, match="expected a header with claim_size"):
        read("Claim,Delay\n100001,12\n")


def test_dates_come_before_a_column_of_days():
    assert read(DATED.format("Days")) == ([[50, 30]], "")
    claims, warnings = read(DATED.format("delay_days"))
    assert claims == [[50, 30]] and "differs from the dates" in warnings
    assert read(DATED.format("Days"), columns={"delay_days": "Days"}) == ([[50, 365]], "")
    assert "taken as the delay" in read("claim_size,Days\n50,365\n")[1]


def test_a_total_beside_the_claims_numbers_is_no_claim():
    content = "Reference,claim_size,delay\nA1,50,1\nA2,70,2\nTotal 2019,120,3\n"
    assert read(content)[0] == [[50, 1], [70, 2]]


def test_files_may_share_a_claim_by_chance_but_not_be_copies():
    first = "claim_size,delay\n50,1\n60,2\n70,3\n"
    Path("b.csv").write_text("claim_size,delay\n50,1\n80,2\n90,3\n")
    assert len(read(first, "*.csv")[0]) == 6
    Path("b.csv").write_text(first.replace("0,", "0.00,"))
    with pytest.raises(ScrflowError, match=r"b\.csv, row 2 repeats a\.csv, row 2"):
        read(first, "*.csv")
