"""The JSON routes. docs/routes.md describes each."""

import asyncio
from contextlib import suppress
from dataclasses import asdict
from typing import get_args
from urllib.parse import quote

from aiohttp import web

from termmine.answers import KINDS, EntryKind, Kind, Step
from termmine.errors import InputError, TermMineError
from termmine.lang.chinese import Script
from termmine.lang.names import clean_name
from termmine.lang.regions import REGIONS, Region
from termmine.lexicon import exports
from termmine.lexicon.entries import Decision, Entry, Filter, Order
from termmine.lexicon.selection import NOT_REJECTED, Selection
from termmine.lexicon.store import Lexicon
from termmine.review.messages import Fields, json_line, json_reply
from termmine.review.records import entry_record, marked_answer
from termmine.review.workspace import WORKSPACE
from termmine.version import __version__

_DECISIONS: tuple[Decision, ...] = get_args(Decision)
_SCRIPTS: tuple[Script, ...] = get_args(Script)
_ACTIONS = ("accept", "correct", "keep", "reject", "undo")
_KINDS: tuple[EntryKind, ...] = get_args(EntryKind)
_MOST_LINKED = 12

routes = web.RouteTableDef()


@routes.get("/api/info")
async def info(request: web.Request) -> web.Response:
    workspace = request.app[WORKSPACE]
    has_counts = bool(workspace.lexicon_path) and await workspace.with_lexicon(Lexicon.has_counts)
    return json_reply(
        {
            "version": __version__,
            "lexicon": workspace.lexicon_path and workspace.lexicon_path.name,
            "region": workspace.region,
            "formats": list(exports.FORMATS),
            "has_counts": has_counts,
        }
    )


@routes.post("/api/find")
async def find(request: web.Request) -> web.StreamResponse:
    """A line for each query as it is answered, then one for the answer."""
    workspace = request.app[WORKSPACE]
    fields = await Fields.of_body(request, "name", "region", "context", "kind", "save")
    name, context = clean_name(fields.required("name")), fields.text("context")
    region = fields.choice("region", REGIONS) or workspace.region
    kind: Kind | None = fields.choice("kind", KINDS)
    if save := fields.switch("save"):
        workspace.required_path()
    lines: asyncio.Queue[dict[str, object] | None] = asyncio.Queue()

    def on_step(step: Step) -> None:
        lines.put_nowait({"step": asdict(step)})

    async def look_up() -> None:
        try:
            answer = await workspace.finder.find(
                name, region=region, context=context, kind=kind, on_step=on_step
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
    fields = Fields.of_query(
        request, "text", "region", "decision", "kind", "guessed", "order", "offset", "limit"
    )
    where = Filter(
        fields.text("text"),
        fields.choice("region", REGIONS),
        fields.choice("decision", _DECISIONS),
        fields.choice("kind", _KINDS),
        fields.switch("guessed") if "guessed" in fields.values else None,
    )
    order: Order = fields.choice("order", get_args(Order)) or "doubt"
    offset, limit = fields.number("offset", 0, most=10**9), fields.number("limit", 50, most=500)

    def read(lexicon: Lexicon) -> web.Response:
        total = lexicon.count(where)
        # Asking for no more than there are lets a search for a rare text stop at its last hit.
        size = max(0, min(limit, total - offset))
        page = lexicon.entries(where, limit=size, offset=offset, order=order)
        return json_reply({"total": total, "entries": [_record(lexicon, each) for each in page]})

    return await request.app[WORKSPACE].with_lexicon(read)


def _record(lexicon: Lexicon, entry: Entry) -> dict[str, object]:
    same = Filter(region=entry.region, entity=entry.entity or "")
    linked = lexicon.entries(same, limit=_MOST_LINKED, order="count") if entry.entity else []
    return entry_record(entry, [each for each in linked if each.name != entry.name])


@routes.post("/api/decisions")
async def decide(request: web.Request) -> web.Response:
    fields = await Fields.of_body(request, "name", "region", "script", "action", "form")
    name, region = fields.required("name"), fields.choice("region", REGIONS)
    script = fields.choice("script", _SCRIPTS)

    def write(lexicon: Lexicon) -> Entry:
        entry = _existing(lexicon, name, region, script)
        # The form is always named: a harvest may have changed the best one since it was shown.
        match fields.text("action"):
            case "accept":
                return lexicon.accept(name, region, fields.required("form"), script)
            case "correct":
                return lexicon.correct(name, region, fields.required("form"), script)
            case "keep":
                return lexicon.correct(entry.name, region, entry.name, script)
            case "reject":
                return lexicon.reject(name, region, script)
            case "undo":
                return lexicon.undo(name, region, script)
        raise InputError(f"action must be one of {', '.join(_ACTIONS)}")

    def write_and_read(lexicon: Lexicon) -> web.Response:
        entry = write(lexicon)
        carried = [_record(lexicon, each) for each in lexicon.respelt()]
        return json_reply(_record(lexicon, entry) | {"carried": carried})

    return await request.app[WORKSPACE].with_lexicon(write_and_read)


@routes.post("/api/batches")
async def decide_many(request: web.Request) -> web.Response:
    """Accepts the listed forms, all or none, or undoes the batch with that number."""
    fields = await Fields.of_body(request, "accept", "undo")
    if len(fields.values) != 1:
        raise InputError("give either accept or undo")
    forms = [
        (
            each.required("name"),
            each.choice("region", REGIONS),
            each.choice("script", _SCRIPTS),
            each.required("form"),
        )
        for each in fields.objects("accept", "name", "region", "script", "form")
    ]

    def write(lexicon: Lexicon) -> web.Response:
        if "undo" in fields.values:
            batch = fields.number("undo", 0, most=2**53)
            return json_reply({"batch": str(batch), "entries": lexicon.undo_batch(batch)})
        for name, region, script, _ in forms:
            _existing(lexicon, name, region, script)
        return json_reply({"batch": str(lexicon.accept_all(forms)), "entries": len(forms)})

    return await request.app[WORKSPACE].with_lexicon(write)


def _existing(lexicon: Lexicon, name: str, region: Region | None, script: Script | None) -> Entry:
    if (entry := lexicon.entry(name, region, script)) is None:
        raise web.HTTPNotFound(text=f"“{name}” has no entry for {region or 'no region'}")
    return entry


@routes.get("/api/export")
async def export(request: web.Request) -> web.Response:
    workspace = request.app[WORKSPACE]
    fields = Fields.of_query(
        request,
        *("format", "language", "order"),
        *("region", "min_probability", "decision", "guesses", "min_count", "kind"),
    )
    format_name = fields.choice("format", exports.FORMATS) or "tsv"
    selection = Selection(
        fields.choice("region", REGIONS),
        fields.number("min_probability", 0.0, most=1),
        fields.choices("decision", _DECISIONS) or NOT_REJECTED,
        fields.switch("guesses"),
        fields.number("min_count", 0, most=10**9),
        fields.choices("kind", _KINDS),
    )
    language = fields.text("language")
    order: exports.ExportOrder = fields.choice("order", get_args(exports.ExportOrder)) or "name"
    data, left_out = await workspace.with_lexicon(
        lambda lexicon: (
            exports.export(lexicon, format_name, selection, language=language, order=order),
            exports.left_out_notice(lexicon, selection),
        )
    )
    chosen = exports.FORMATS[format_name]
    filename = quote(workspace.required_path().stem + chosen.suffix, errors="replace")
    return web.Response(
        body=data,
        content_type=chosen.media_type,
        headers={
            "Content-Disposition": f"attachment; filename*=UTF-8''{filename}",
            "TermMine-Left-Out": quote(left_out, errors="replace"),
            "TermMine-Caution": quote(chosen.caution),
        },
    )
