"""Simulated losses on disk, as plain arrays."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from scrflow.core.storage import replacing
from scrflow.models.risk.measures import LossSample


def save_samples(path: Path, samples: Mapping[str, LossSample]) -> None:
    arrays: dict[str, Any] = {"names": np.array(list(samples))}
    for number, sample in enumerate(samples.values()):
        arrays |= {f"values{number}": sample.values, f"counts{number}": sample.counts}
    with replacing(path) as scratch, scratch.open("wb") as file:
        np.savez(file, **arrays)


def load_samples(path: Path) -> dict[str, LossSample]:
    with np.load(path, allow_pickle=False) as arrays:
        return {
            str(name): LossSample(arrays[f"values{number}"], arrays[f"counts{number}"])
            for number, name in enumerate(arrays["names"])
        }
