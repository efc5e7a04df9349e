"""What all settings share: strictness, and errors that name the key and the mend."""

from collections.abc import Iterator
from typing import Annotated, Any, Self, TypeVar, get_args

from pydantic import BaseModel, BeforeValidator, ConfigDict, ValidationError
from pydantic_core import ErrorDetails

from scrflow.core.errors import ScrflowError, suggestion
from scrflow.core.naming import tidy


class Settings(BaseModel):
    model_config = ConfigDict(
        extra="forbid",
        frozen=True,
        allow_inf_nan=False,
        coerce_numbers_to_str=True,
        defer_build=True,
    )


class StepSettings(Settings):
    """Just the settings that one step uses, so that a change of any other does not rerun it."""

    @classmethod
    def of(cls, study: object, **derived: object) -> Self:
        """Each field that is not `derived` is the study's key of the same name."""
        stated = {name: getattr(study, name) for name in cls.model_fields if name not in derived}
        return cls.model_validate(stated | derived)


def _whole_number(value: Any) -> Any:
    """Reads a count written as 1e6, which pydantic alone would refuse."""
    try:
        return float(value) if isinstance(value, str) and "e" in value.lower() else value
    except ValueError:
        return value


def one_or_more(value: Any) -> Any:
    """Lets a single value stand for a list of one."""
    return value if isinstance(value, list | tuple) or value is None else [value]


Count = Annotated[int, BeforeValidator(_whole_number)]
Name = Annotated[str, BeforeValidator(lambda name: tidy(name) if isinstance(name, str) else name)]
Model = TypeVar("Model", bound=BaseModel)


def validated(model: type[Model], content: Any, place: str) -> Model:
    """`content` as a `model`, or an error with a line for each problem, starting with `place`."""
    try:
        return model.model_validate(content)
    except ValidationError as error:
        problems = dict.fromkeys(_explain(model, problem) for problem in error.errors())
        raise ScrflowError("\n".join(f"{place}: {problem}" for problem in problems)) from None


def _explain(model: type[BaseModel], problem: ErrorDetails) -> str:
    # pydantic adds the names of the types that it tried to the path.
    path = [str(part) for part in problem["loc"] if not ("[" in str(part) and "]" in str(part))]
    key = f"`{'.'.join(path)}`"
    if problem["type"] == "extra_forbidden":
        return f"unknown key {key}. {suggestion(path[-1], _keys_beside(model, path))}"
    if problem["type"] == "missing":
        return f"{key} is missing. Add it."
    if problem["type"] == "literal_error":
        valid = problem["ctx"]["expected"].replace(" or ", ", ").replace("'", "").split(", ")
        return f"{key} cannot be '{problem['input']}'. {suggestion(str(problem['input']), valid)}"
    message = problem["msg"].removeprefix("Value error, ").rstrip(".")
    if problem["type"] == "model_type":
        message = "Input should be keys with values"
    given = f" (it is '{problem['input']}')" if isinstance(problem["input"], str) else ""
    return f"{key}: {message}{given}." if path else f"{message}."


def _keys_beside(model: type[BaseModel], path: list[str]) -> list[str]:
    """The keys that are valid where the last key of `path` stands."""
    for part in path[:-1]:
        if part in model.model_fields:
            model = next(nested_models(model.model_fields[part].annotation), model)
    return list(model.model_fields)


def nested_models(annotation: Any) -> Iterator[type[BaseModel]]:
    """The classes of settings within a type such as `dict[str, LineSettings] | None`."""
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in get_args(annotation):
        yield from nested_models(argument)
