"""The processor time and the bytes of an insurer's figures, as PNG and PDF."""

from pathlib import Path
from tempfile import TemporaryDirectory

from measure import processor_time
from synthetic_market import synthetic_market

import scrflow

STUDY = {"model": "premium_risk", "synthetic": True, "methods": ["calibrated"], "draws": 1000}
DPI = 110  # the default


def main() -> None:
    # In a market of more than ten, the vines are not drawn.
    for label, insurers in (("Alone", 1), ("In a market", 11)):
        figures = scrflow.run_study(STUDY, panel=synthetic_market(insurers, quarters=44)).figures
        with TemporaryDirectory() as name:
            _, seconds = processor_time(figures.save, Path(name), ["pdf"], DPI)
            kibibytes = sum(path.stat().st_size for path in Path(name).glob("*.png")) / 1024
        print(
            f"{label}, an insurer's {len(figures) // insurers} figures: "
            f"{seconds / insurers:.2f} s, {kibibytes / insurers:.0f} kB of PNG"
        )


if __name__ == "__main__":
    main()
