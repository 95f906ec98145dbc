"""Declaring an input once, for Python and for case.toml alike.

A key's annotation holds its unit and range, and the docstring under it is its entry in the
reference. A number with a unit may be given as text, such as "2300 t".
"""

import dataclasses
import inspect
import re
import typing
from collections.abc import Callable
from functools import cache, partial, wraps
from typing import Annotated, Any, TypeVar, cast, dataclass_transform

import numpy as np
from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, TypeAdapter, ValidationError

from bemfem.base.errors import InputError
from bemfem.base.units import factor

Kind = TypeVar("Kind", bound=type)
_CONFIG = ConfigDict(extra="forbid", defer_build=True)
_QUANTITY = re.compile(r"\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*([^\d\s.,'].*?)\s*")


def _number(target: str, value: object) -> object:
    if isinstance(value, np.generic) or (isinstance(value, np.ndarray) and not value.ndim):
        return value.item()
    if not isinstance(value, str) or not re.search(r"\d", value):
        return value
    if not (found := _QUANTITY.fullmatch(value.replace("−", "-"))):
        raise InputError(
            f'"{value}" is not a number with a unit',
            "Write a bare number without quotes, or one with a decimal point, no separator of "
            f'thousands and its unit, as in "2300.5 {target or "%"}"',
        )
    return float(found[1]) * factor(found[2], target)


def unit(name: str) -> BeforeValidator:
    """Marks a number as being in this unit, to which one given as text is converted."""
    return BeforeValidator(partial(_number, name))


def listed(values: object) -> object:
    """A list from an array, or from one value."""
    if isinstance(values, np.ndarray):
        return np.atleast_1d(values).tolist()
    return [values] if isinstance(values, int | float | str) else values


Number = Annotated[float, Field(allow_inf_nan=False, strict=True)]
Finite = Annotated[Number, unit("")]
Positive = Annotated[Number, Field(gt=0), unit("")]
NonNegative = Annotated[Number, Field(ge=0), unit("")]
Share = Annotated[Number, Field(ge=0, le=1), unit("")]


Coordinate = Annotated[Number, unit("m")]
Length = Annotated[Number, Field(gt=0), unit("m")]
Distance = Annotated[Number, Field(ge=0), unit("m")]
Point = tuple[Coordinate, Coordinate, Coordinate]
Area = Annotated[Number, Field(gt=0), unit("m^2")]
Mass = Annotated[Number, unit("kg")]
PositiveMass = Annotated[Number, Field(gt=0), unit("kg")]
Density = Annotated[Number, Field(gt=0), unit("kg/m^3")]
Inertia = Annotated[Number, unit("kg m^2")]
Force = Annotated[Number, unit("N")]
Moment = Annotated[Number, unit("N m")]
Modulus = Annotated[Number, Field(gt=0), unit("Pa")]
Angle = Annotated[Number, unit("deg")]
Duration = Annotated[Number, Field(ge=0), unit("s")]
Speed = Annotated[Number, unit("m/s")]
ShaftSpeed = Annotated[Number, Field(gt=0), unit("rpm")]


class Settings(BaseModel):
    """A table of keys that only a case gives."""

    model_config = _CONFIG | ConfigDict(frozen=True)


@dataclass_transform(frozen_default=True)
def declared(*, kw_only: bool = False) -> Callable[[Kind], Kind]:
    """Makes an immutable dataclass that checks its fields, and can be a table of a case."""

    def make(cls: Any) -> Any:
        cls = dataclasses.dataclass(frozen=True, kw_only=kw_only)(cls)
        cls.__pydantic_config__, unchecked = _CONFIG, cls.__init__

        @wraps(unchecked)
        def checked(self: object, *arguments: object, **keys: object) -> None:
            given = inspect.signature(unchecked).bind(self, *arguments, **keys).arguments
            for key, value in list(given.items())[1:]:
                try:
                    given[key] = _checker(cls, key).validate_python(value)
                except ValidationError as error:
                    raise explained(error, cls.__name__, given.get("name"), key) from None
            unchecked(**given)

        cls.__init__ = checked
        return cls

    return cast(Callable[[Kind], Kind], make)


@cache
def _checker(cls: type, key: str) -> TypeAdapter[Any]:
    return TypeAdapter(typing.get_type_hints(cls, include_extras=True)[key])


def explained(error: ValidationError, kind: str, name: object = None, key: str = "") -> InputError:
    """The first fault in the arguments of a class."""
    fault = error.errors()[0]
    if isinstance(cause := fault.get("ctx", {}).get("error"), InputError):
        return cause
    words = re.sub(r"(?<=.)([A-Z])", r" \1", kind).lower()
    owner = f'the {words} "{name}"' if name else f"the {words}"
    problem = f"the {key or fault['loc'][0]} of {owner} is {fault['input']!s:.60}"
    return InputError(problem, fault["msg"].replace("Input", "It"))
