"""Settings: flags first, then the environment, then the TOML file."""

import math
import os
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from platformdirs import user_cache_path, user_config_path

from termmine.errors import InputError
from termmine.lang.regions import REGIONS, Region
from termmine.version import __version__
from termmine_adapters.config import SourceConfig

DEFAULT_SOURCES = ("dictionary", "wikipedia")

_PER_SOURCE_VARIABLE = re.compile("TERMMINE_(.+)_(KEY|RATE|URL)")
_YES = ("1", "true", "yes", "on")
_NO = ("0", "false", "no", "off")


@dataclass(frozen=True, slots=True)
class Settings:
    """A run's sources, region and limits, once flags, environment and file are merged."""

    #: What the sources need to know.
    config: SourceConfig
    sources: tuple[str, ...] = DEFAULT_SOURCES
    region: Region | None = None
    #: None leaves the budget to the engine.
    max_queries: int | None = None
    #: How many processes may rank at once in a long run. None leaves it to the number of cores.
    workers: int | None = None


def settings_path() -> Path:
    chosen = os.environ.get("TERMMINE_CONFIG")
    if chosen:
        return Path(chosen).expanduser()
    return user_config_path("termmine", appauthor=False) / "settings.toml"


def load_settings(**flags: object) -> Settings:
    """The settings in force. A flag that is None, False or an empty list was not given."""
    given = {
        name: _checked(name, value, _FLAGS[name])
        for name, value in flags.items()
        if value is not False and value not in (None, [], ())
    }
    values: dict[str, Any] = {"cache_dir": user_cache_path("termmine", appauthor=False)}
    for layer in (_from_file(settings_path()), _from_environment(os.environ), given):
        for name, value in layer.items():
            values[name] = values.get(name, {}) | value if isinstance(value, dict) else value
    own = {n: values.pop(n) for n in ("sources", "region", "max_queries", "workers") if n in values}
    config = SourceConfig(product=f"TermMine/{__version__}", region=own.get("region"), **values)
    return Settings(config, **own)


# Each reader takes a value from any of the three places, and raises what it had expected.


def _text(value: object) -> str:
    if not isinstance(value, str) or not value.strip().isprintable():
        raise ValueError("one line of text")
    return value.strip()


def _texts(value: object) -> tuple[str, ...]:
    items = value.split(",") if isinstance(value, str) else value
    if not isinstance(items, list | tuple) or not all(isinstance(item, str) for item in items):
        raise ValueError("a list of texts")
    return tuple(filter(None, map(str.strip, items)))


def _sources(value: object) -> tuple[str, ...]:
    if sources := _texts(value):
        return sources
    raise ValueError("a list of one source or more")


def _path(value: object) -> Path:
    return Path(value if isinstance(value, os.PathLike) else _text(value)).expanduser()


def _switch(value: object) -> bool:
    word = str(value).strip().lower()
    if word not in _YES + _NO:
        raise ValueError("true or false")
    return word in _YES


def _region(value: object) -> str:
    if (region := str(value).strip().lower()) not in REGIONS:
        raise ValueError(f"one of {', '.join(REGIONS)}")
    return region


def _number(value: object) -> float:
    try:
        return float(str(value))
    except ValueError:
        return math.nan


def _amount(value: object) -> float:
    if not 0 <= _number(value) < math.inf:
        raise ValueError("a number, 0 or more")
    return _number(value)


def _positive(value: object) -> float:
    if not 0 < _number(value) < math.inf:
        raise ValueError("a number above 0")
    return _number(value)


def _count(value: object) -> int:
    if not (_number(value) >= 1 and _number(value).is_integer()):
        raise ValueError("a whole number, 1 or more")
    return int(_number(value))


_Reader = Callable[[object], Any]
_SETTINGS: dict[str, _Reader] = {
    "sources": _sources,
    "region": _region,
    "max_queries": _count,
    "workers": _count,
    "offline": _switch,
    "contact": _text,
    "timeout": _positive,
    "cache_dir": _path,
    "cache_megabytes": _amount,
    "cache_days": _amount,
    "may_store": _texts,
    "private_hosts": _texts,
}
_FLAGS = _SETTINGS | {"record": _path, "replay": _path, "rate_share": _positive}
_TABLES: dict[str, _Reader] = {"keys": _text, "rates": _positive}


def _checked(where: str, value: object, read: _Reader) -> Any:
    try:
        return read(value)
    except ValueError as expected:
        # The value is left out of the message: it may be a key.
        raise InputError(f"{where} must be {expected}") from None


def _from_environment(environment: Mapping[str, str]) -> dict[str, Any]:
    values: dict[str, Any] = {}
    for variable, value in environment.items():
        if not variable.startswith("TERMMINE_") or not value.strip():
            continue
        name = variable.removeprefix("TERMMINE_").lower()
        if name in _SETTINGS:
            values[name] = _checked(variable, value, _SETTINGS[name])
        elif match := _PER_SOURCE_VARIABLE.fullmatch(variable):
            table = {"KEY": "keys", "RATE": "rates", "URL": "endpoints"}[match[2]]
            read = _TABLES.get(table, _text)
            values.setdefault(table, {})[match[1].lower()] = _checked(variable, value, read)
    return values


def _from_file(path: Path) -> dict[str, Any]:
    values: dict[str, Any] = {}
    for name, value in _read_toml(path).items():
        where = f"{path}: {name}"
        if name in _SETTINGS:
            values[name] = _checked(where, value, _SETTINGS[name])
        elif name not in _TABLES:
            known = ", ".join([*_SETTINGS, *_TABLES])
            raise InputError(f"{where} is not a setting; the settings are {known}")
        elif isinstance(value, dict):
            values[name] = {
                source: _checked(f"{where}.{source}", entry, _TABLES[name])
                for source, entry in value.items()
            }
        else:
            raise InputError(f"{where} must be a table, [{name}]")
    if "cache_dir" in values:
        values["cache_dir"] = path.parent / values["cache_dir"]
    return values


def _read_toml(path: Path) -> dict[str, Any]:
    if not path.exists():
        return {}
    import tomllib

    from termmine.formats.decoding import decode

    try:
        return tomllib.loads("\n".join(decode(path.read_bytes()).splitlines()))
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from error
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{path} is not valid TOML: {error}") from error
