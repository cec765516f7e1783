"""The JSON routes. docs/review.md describes each."""

import asyncio
from contextlib import suppress
from dataclasses import asdict
from typing import get_args
from urllib.parse import quote

from aiohttp import web

from termmine.answers import Step
from termmine.errors import InputError, TermMineError
from termmine.lang.chinese import Script
from termmine.lang.names import clean_name
from termmine.lang.regions import REGIONS
from termmine.lexicon import exports
from termmine.lexicon.entries import Decision, Entry, Filter
from termmine.lexicon.selection import NOT_REJECTED, Selection
from termmine.lexicon.store import Lexicon
from termmine.review.messages import Fields, json_line, json_reply
from termmine.review.records import entry_record, marked_answer
from termmine.review.workspace import WORKSPACE
from termmine.version import __version__

_DECISIONS: tuple[Decision, ...] = get_args(Decision)
_ACTIONS = ("accept", "correct", "reject", "undo")

routes = web.RouteTableDef()


@routes.get("/api/info")
async def info(request: web.Request) -> web.Response:
    workspace = request.app[WORKSPACE]
    return json_reply(
        {
            "version": __version__,
            "lexicon": workspace.lexicon_path and workspace.lexicon_path.name,
            "region": workspace.region,
            "formats": list(exports.FORMATS),
        }
    )


@routes.post("/api/find")
async def find(request: web.Request) -> web.StreamResponse:
    """A line for each query as it is answered, then one for the answer."""
    workspace = request.app[WORKSPACE]
    fields = await Fields.of_body(request, "name", "region", "context", "save")
    name, context = clean_name(fields.required("name")), fields.text("context")
    region = fields.choice("region", REGIONS) or workspace.region
    if save := fields.switch("save"):
        workspace.required_path()
    lines: asyncio.Queue[dict[str, object] | None] = asyncio.Queue()

    def on_step(step: Step) -> None:
        lines.put_nowait({"step": asdict(step)})

    async def look_up() -> None:
        try:
            answer = await workspace.finder.find(
                name, region=region, context=context, on_step=on_step
            )
            if save:
                await workspace.with_lexicon(lambda lexicon: lexicon.store(answer, region))
            lines.put_nowait({"answer": marked_answer(answer)})
        except TermMineError as error:
            lines.put_nowait({"error": str(error)})
        finally:
            lines.put_nowait(None)

    reply = web.StreamResponse(headers={"Content-Type": "application/x-ndjson"})
    await reply.prepare(request)
    search = asyncio.create_task(look_up())
    try:
        with suppress(ConnectionError):
            while line := await lines.get():
                await reply.write(json_line(line))
            await search
    finally:
        # Queries cost money and goodwill, so they stop when the reader leaves.
        search.cancel()
    return reply


@routes.get("/api/entries")
async def entries(request: web.Request) -> web.Response:
    fields = Fields.of_query(request, "text", "region", "decision", "offset", "limit")
    where = Filter(
        fields.text("text"), fields.choice("region", REGIONS), fields.choice("decision", _DECISIONS)
    )
    offset, limit = fields.number("offset", 0, most=10**9), fields.number("limit", 50, most=500)

    def read(lexicon: Lexicon) -> web.Response:
        total = lexicon.count(where)
        # Asking for no more than there are lets a search for a rare text stop at its last hit.
        page = lexicon.entries(where, limit=max(0, min(limit, total - offset)), offset=offset)
        return json_reply({"total": total, "entries": [entry_record(entry) for entry in page]})

    return await request.app[WORKSPACE].with_lexicon(read)


@routes.post("/api/decisions")
async def decide(request: web.Request) -> web.Response:
    fields = await Fields.of_body(request, "name", "region", "script", "action", "form")
    name, region = fields.required("name"), fields.choice("region", REGIONS)
    script: Script | None = fields.choice("script", get_args(Script))

    def write(lexicon: Lexicon) -> Entry:
        if lexicon.entry(name, region, script) is None:
            raise web.HTTPNotFound(text=f"“{name}” has no entry for {region or 'no region'}")
        # The form is always named: a harvest may have changed the best one since it was shown.
        match fields.text("action"):
            case "accept":
                return lexicon.accept(name, region, fields.required("form"), script)
            case "correct":
                return lexicon.correct(name, region, fields.required("form"), script)
            case "reject":
                return lexicon.reject(name, region, script)
            case "undo":
                return lexicon.undo(name, region, script)
        raise InputError(f"action must be one of {', '.join(_ACTIONS)}")

    return json_reply(entry_record(await request.app[WORKSPACE].with_lexicon(write)))


@routes.get("/api/export")
async def export(request: web.Request) -> web.Response:
    workspace = request.app[WORKSPACE]
    fields = Fields.of_query(
        request, "format", "region", "min_probability", "decision", "guesses", "language"
    )
    format_name = fields.choice("format", exports.FORMATS) or "tsv"
    selection = Selection(
        fields.choice("region", REGIONS),
        fields.number("min_probability", 0.0, most=1),
        fields.choices("decision", _DECISIONS) or NOT_REJECTED,
        fields.switch("guesses"),
    )
    language = fields.text("language")
    data = await workspace.with_lexicon(
        lambda lexicon: exports.export(lexicon, format_name, selection, language=language)
    )
    chosen = exports.FORMATS[format_name]
    filename = quote(workspace.required_path().stem + chosen.suffix, errors="replace")
    return web.Response(
        body=data,
        content_type=chosen.media_type,
        headers={"Content-Disposition": f"attachment; filename*=UTF-8''{filename}"},
    )
