"""Reading a request's fields, and writing JSON replies."""

import json
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Self, TypeVar

from aiohttp import web

from termmine.errors import InputError

Choice = TypeVar("Choice", bound=str)
Number = TypeVar("Number", int, float)


@dataclass(frozen=True, slots=True)
class Fields:
    """A query string or a JSON body. A field that is null or empty counts as left out."""

    values: Mapping[str, object]

    @classmethod
    def of_query(cls, request: web.Request, *known: str) -> Self:
        """A repeated field reads as its values with commas between them."""
        query = request.query
        return cls._checked({name: ",".join(query.getall(name)) for name in query}, known)

    @classmethod
    async def of_body(cls, request: web.Request, *known: str) -> Self:
        # A form on another site cannot send this type.
        if request.content_type != "application/json":
            raise web.HTTPUnsupportedMediaType(text="send the body as application/json")
        try:
            values = json.loads(await request.read())
        except (ValueError, RecursionError) as error:
            raise InputError(f"the body is not JSON: {error}") from error
        if not isinstance(values, dict):
            raise InputError("the body must be a JSON object")
        return cls._checked(values, known)

    @classmethod
    def _checked(cls, values: Mapping[str, object], known: Collection[str]) -> Self:
        for name in values:
            if name not in known:
                raise InputError(f"“{name}” is not a field; the fields are {', '.join(known)}")
        return cls({name: value for name, value in values.items() if value not in (None, "")})

    def text(self, name: str) -> str:
        value = self.values.get(name, "")
        if not isinstance(value, str):
            raise InputError(f"{name} must be text")
        # JSON can spell half of a surrogate pair, which neither SQLite nor a URL can hold.
        return value.encode(errors="ignore").decode()

    def required(self, name: str) -> str:
        if not (value := self.text(name)).strip():
            raise InputError(f"{name} is missing")
        return value

    def choice(self, name: str, choices: Collection[Choice]) -> Choice | None:
        return _among(name, self.text(name), choices) if name in self.values else None

    def choices(self, name: str, choices: Collection[Choice]) -> tuple[Choice, ...]:
        return tuple(_among(name, part, choices) for part in self.text(name).split(",") if part)

    def number(self, name: str, default: Number, *, most: Number) -> Number:
        """From 0 to `most`, and of the default's type."""
        try:
            if 0 <= (value := type(default)(self.text(name) or default)) <= most:
                return value
        except ValueError:
            pass
        kind = "whole number" if isinstance(default, int) else "number"
        raise InputError(f"{name} must be a {kind} from 0 to {most}")

    def objects(self, name: str, *known: str) -> list[Self]:
        items = self.values.get(name, [])
        if not (isinstance(items, list) and all(isinstance(item, dict) for item in items)):
            raise InputError(f"{name} must be a list of objects")
        return [self._checked(item, known) for item in items]

    def switch(self, name: str) -> bool:
        value = self.values.get(name, False)
        return value if isinstance(value, bool) else self.choice(name, ("true", "false")) == "true"


def _among(name: str, value: str, choices: Collection[Choice]) -> Choice:
    for choice in choices:
        if choice == value:
            return choice
    raise InputError(f"{name} must be one of {', '.join(choices)}")


def json_line(record: object) -> bytes:
    return json.dumps(record, ensure_ascii=False).encode(errors="replace") + b"\n"


def json_reply(record: object, status: int = 200) -> web.Response:
    return web.Response(body=json_line(record), status=status, content_type="application/json")
