"""Users' YAML, read as text so that the schema alone decides what a value means.

Plain YAML would turn the country NO into false and the company 0012 into 10.
"""

from itertools import count
from pathlib import Path
from typing import Any

import yaml

from scrflow.core.encodings import decode
from scrflow.core.errors import ScrflowError

# Far beyond any real study. They stop aliases that multiply, or that refer to themselves.
MAX_VALUES, MAX_DEPTH = 100_000, 30


def read_yaml(path: Path, place: str) -> dict[str, Any]:
    try:
        text = decode(path.read_bytes(), place, None, mend="Save the file as UTF-8.")
        # Text copied from a web page has no-break spaces, which YAML takes for letters.
        root = yaml.compose(text.replace("\xa0", " "), yaml.BaseLoader)
    except OSError as error:
        raise ScrflowError(f"{place} cannot be read: {error.strerror}. Check its path.") from error
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        where = f"{place}, line {mark.line + 1}" if mark else place
        raise ScrflowError(
            f"{where}: not valid YAML ({getattr(error, 'problem', error)}). Indent with spaces, "
            "and put quotation marks around names that hold : # * or brackets."
        ) from error
    values_read = count(1)

    def convert(node: yaml.Node, depth: int) -> Any:
        if next(values_read) > MAX_VALUES or depth > MAX_DEPTH:
            raise ScrflowError(f"{place} is too large or refers to itself. Remove its aliases.")
        if isinstance(node, yaml.ScalarNode):
            return None if not node.style and node.value in ("", "~", "null") else node.value
        if isinstance(node, yaml.SequenceNode):
            return [convert(item, depth + 1) for item in node.value]
        mapping = {}
        for key, value in node.value:
            if not isinstance(key, yaml.ScalarNode) or key.value in mapping:
                raise ScrflowError(
                    f"{place}, line {key.start_mark.line + 1}: this key is given twice, or is not "
                    "a name. Keep one."
                )
            mapping[key.value] = convert(value, depth + 1)
        # YAML's merge key: `<<: *other` inherits the keys of another mapping.
        inherited = mapping.pop("<<") if isinstance(mapping.get("<<"), dict) else {}
        return inherited | mapping

    content = (convert(root, 0) if root else None) or {}
    if not isinstance(content, dict):
        raise ScrflowError(f"{place} must hold keys with values, such as `model: premium_risk`.")
    return content


def merged(base: dict[str, Any], override: dict[str, Any]) -> dict[str, Any]:
    """`override` wins, key by key at every depth."""
    result = dict(base)
    for key, value in override.items():
        both_nested = isinstance(value, dict) and isinstance(base.get(key), dict)
        result[key] = merged(base[key], value) if both_nested else value
    return result
