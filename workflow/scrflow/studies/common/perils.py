"""How notices name a natural peril in a region."""

from scrflow.core.phrases import Phrase, phrase
from scrflow.models.standard_formula.catastrophe.exposures import PREMIUM_REGIONS

PERIL_NAMES = {
    "windstorm": phrase("windstorm"),
    "earthquake": phrase("earthquake"),
    "flood": phrase("flood"),
    "hail": phrase("hail"),
    "subsidence": phrase("subsidence"),
}


def peril_in(peril: str, region: str) -> Phrase:
    if region in PREMIUM_REGIONS:
        return phrase("{peril} in region {region}", peril=PERIL_NAMES[peril], region=region)
    return phrase("{peril} in {region}", peril=PERIL_NAMES[peril], region=region)
