"""TOML files read into dataclasses, with every fault listed by its key."""

import codecs
import dataclasses
import math
import tomllib
import types
import typing
from enum import Enum
from pathlib import Path
from typing import Any, TypeVar

import msgspec

from hullwatch.errors import Fault, InputError, near_match

T = TypeVar("T")

MAX_TOML_BYTES = 5_000_000


def read_toml(path: Path, shape: type[T]) -> T:
    """Read a file whose keys are the fields of the dataclass `shape`."""
    return structure(load_toml(path), shape, str(path))


def load_toml(path: Path) -> dict[str, Any]:
    try:
        with path.open("rb") as file:
            raw = file.read(MAX_TOML_BYTES + 1)
        if len(raw) <= MAX_TOML_BYTES:
            is_utf16 = raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
            return tomllib.loads(raw.decode("utf-16" if is_utf16 else "utf-8-sig"))
        problem = f"is over the limit of {MAX_TOML_BYTES // 10**6} MB for a TOML file."
    except OSError as error:
        problem = f"cannot be read ({error.strerror}). Check the path."
    except UnicodeDecodeError:
        problem = "is not UTF-8 text. Save it again as UTF-8."
    except (ValueError, RecursionError) as error:
        problem = f"is not valid TOML: {error}."
    raise InputError([Fault(str(path), "", problem)])


def structure(data: object, shape: type[T], file: str, key: str = "") -> T:
    """Turn parsed TOML into `shape`.

    Ranges come from `hullwatch.quantities` annotations. A dataclass checks its fields against
    each other by raising ValueError in `__post_init__`.
    """
    faults: list[Fault] = []
    value = _convert(data, shape, Fault(file, key, ""), faults)
    if faults:
        raise InputError(faults)
    return typing.cast(T, value)


def _convert(data: object, shape: Any, at: Fault, faults: list[Fault]) -> Any:
    origin, inner = typing.get_origin(shape), typing.get_args(shape)
    if origin in (types.UnionType, typing.Union) and inner[1:] == (types.NoneType,):
        return _convert(data, inner[0], at, faults)
    if dataclasses.is_dataclass(shape) and isinstance(data, dict):
        return _convert_table(data, shape, at, faults)
    if origin is dict and isinstance(data, dict):
        return {k: _convert(v, inner[1], _below(at, k), faults) for k, v in data.items()}
    if origin is tuple and isinstance(data, list) and (inner[-1] is ... or len(inner) == len(data)):
        shapes = [inner[0]] * len(data) if inner[-1] is ... else inner
        return tuple(
            _convert(item, each, dataclasses.replace(at, place=f"{at.place}[{number}]"), faults)
            for number, (item, each) in enumerate(zip(data, shapes, strict=True), start=1)
        )
    try:
        return _convert_value(data, shape)
    except (msgspec.ValidationError, ValueError) as error:
        faults.append(dataclasses.replace(at, problem=str(error).replace("`", "")))
        return None


def _convert_value(data: object, shape: Any) -> Any:
    if isinstance(data, float) and not math.isfinite(data):
        raise ValueError("must be a finite number.")
    if isinstance(shape, type) and issubclass(shape, Enum):
        choices = {str(choice.value).casefold(): choice for choice in shape}
        written = str(data).strip().casefold()
        if written not in choices:
            raise ValueError(
                f"'{data}' is not one of {', '.join(choices)}.{near_match(written, choices)}"
            )
        return choices[written]
    return msgspec.convert(data, shape)


def _convert_table(data: dict[str, object], shape: Any, at: Fault, faults: list[Fault]) -> Any:
    before = len(faults)
    hints = typing.get_type_hints(shape, include_extras=True)
    fields = {field.name: field for field in dataclasses.fields(shape)}
    values = {}
    for key, item in data.items():
        if key in fields:
            values[key] = _convert(item, hints[key], _below(at, key), faults)
        else:
            hint = near_match(key, fields) or f" Known keys: {', '.join(fields)}."
            faults.append(_below(at, key, f"is not a known key.{hint}"))
    for key, field in fields.items():
        if key not in data and field.default is field.default_factory is dataclasses.MISSING:
            faults.append(_below(at, key, "is missing. Add it."))
    if len(faults) > before:
        return None
    try:
        return shape(**values)
    except ValueError as error:
        faults.append(dataclasses.replace(at, problem=str(error)))
        return None


def _below(at: Fault, key: str, problem: str = "") -> Fault:
    return Fault(at.file, f"{at.place}.{key}" if at.place else key, problem)
