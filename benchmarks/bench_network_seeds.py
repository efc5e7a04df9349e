"""How far the hybrid's capital in `turkey-synthetic` moves with the networks' seed.

python benchmarks/bench_network_seeds.py [STARTS ...]
"""

import sys
import time
import warnings

import yaml

import scrflow
from scrflow.core.resources import ROOT


def main(starts: list[int]) -> None:
    study = yaml.safe_load((ROOT / "config/studies/turkey-synthetic.yaml").read_text())
    for count in starts:
        began = time.process_time()
        changes = {"methods": ["hybrid"], "draws": 16_384, "network": {"starts": count}}
        with warnings.catch_warnings(action="ignore", category=scrflow.ScrflowWarning):
            capital = scrflow.run_study(study | changes).capital
        rows = capital.query("scenario == 'base' and method == 'hybrid' and measure == 'var'")
        for row in rows.itertuples():
            print(
                f"{count} starts, {row.basis}: {row.ratio:.1%} of premium, range "
                f"{row.low / row.volume:.1%} to {row.high / row.volume:.1%}"
            )
        print(f"{time.process_time() - began:.0f} s", flush=True)


if __name__ == "__main__":
    main([int(count) for count in sys.argv[1:]] or [20, 200])
