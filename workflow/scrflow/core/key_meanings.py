"""What a key of the settings means: the docstring under its field.

pydantic can read these itself, but it does so on import, which cost each process a quarter second.
"""

import ast
import inspect
from functools import cache
from itertools import pairwise


def meaning_of(model: type, key: str) -> str | None:
    """From the nearest class that declares the key, as one line."""
    declaring = next(each for each in model.__mro__ if key in inspect.get_annotations(each))
    return _meanings(declaring).get(key)


@cache
def _meanings(model: type) -> dict[str, str]:
    (definition,) = ast.parse(inspect.getsource(model)).body
    assert isinstance(definition, ast.ClassDef)
    meanings = {}
    for field, following in pairwise(definition.body):
        match field, following:
            case ast.AnnAssign(target=ast.Name(key)), ast.Expr(ast.Constant(str(text))):
                meanings[key] = " ".join(text.split())
    return meanings
