"""References to the law, such as 'Art. 121, Annex V', in the report's language."""

import re

from scrflow.core.phrases import phrase
from scrflow.report.language import say, translated

# The words that the calibration files have beside articles and annexes.
REMARKS = (
    phrase("Directive 2009/138/EC"),
    phrase("as of 2016"),
    phrase("from 19 October 2022"),
    phrase("the amounts of 2020; those of 2027 are unverified"),
    phrase("these classes came later, so they count as ordinary equity"),
    phrase("Table 2.1"),
)


def citation(text: str) -> str:
    if text == "input":
        return say("input")
    for remark in REMARKS:
        text = text.replace(remark, translated(remark))
    text = re.sub(r"Art\. (\d+)", lambda m: say("Art. {number}", number=m[1]), text)
    text = re.sub(r"Annexes ([IVX]+)", lambda m: say("Annexes {number}", number=m[1]), text)
    return re.sub(r"Annex ([IVX]+)", lambda m: say("Annex {number}", number=m[1]), text)
