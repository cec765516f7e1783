"""The page in Chromium. A script error, a policy breach or an outside request fails any test."""

import shutil
from dataclasses import replace
from importlib.util import find_spec

import pytest
import pytest_asyncio
from aiohttp.test_utils import TestServer

from lexicon.samples import failed, found
from requirements import require
from review.stage import decisions, launch_chromium, store
from termmine.answers import Answer, Candidate, Evidence
from termmine.lexicon.store import Lexicon
from termmine.review.access import Access
from termmine.review.server import create_app
from termmine.review.workspace import Workspace

require(find_spec("playwright") and shutil.which("chromium"), "playwright, and chromium on PATH")

from playwright.async_api import async_playwright, expect  # noqa: E402

pytestmark = pytest.mark.asyncio(loop_scope="module")
expect.set_options(timeout=20_000)


@pytest_asyncio.fixture(scope="module", loop_scope="module")
async def browser():
    async with async_playwright() as playwright, await launch_chromium(playwright) as launched:
        yield launched


@pytest_asyncio.fixture(loop_scope="module")
async def visit(browser, finder, lexicon_path):
    servers, faults, requests = [], [], []
    page = await browser.new_page()
    page.on("pageerror", faults.append)
    page.on("console", lambda said: "Policy" in said.text and faults.append(said.text))
    page.on("request", lambda request: requests.append(request.url))

    async def start(path="/", *, lexicon=lexicon_path, token=None):
        server = TestServer(create_app(Workspace(finder, lexicon), Access("127.0.0.1", token)))
        servers.append(server)
        await server.start_server()
        await page.goto(str(server.make_url(path)))
        await expect(page.locator("nav [aria-current]")).to_be_visible()
        await settled(page)
        return page

    yield start
    await page.close()
    for server in servers:
        await server.close()
    assert faults == []
    assert all(url.startswith("http://127.0.0.1:") for url in requests)


async def settled(page):
    await expect(page.locator("[aria-busy=true]")).to_have_count(0)


async def press(page, *keys):
    for key in keys:
        await page.keyboard.press(key)
        await settled(page)


async def shows(page, name):
    await expect(page.locator("#entry h2")).to_have_text(name)


async def compose(page, pinyin):
    """Starts a composition, as an input method does. `insert_text` ends it."""
    session = await page.context.new_cdp_session(page)
    caret = {"selectionStart": len(pinyin), "selectionEnd": len(pinyin)}
    await session.send("Input.imeSetComposition", {"text": pinyin, **caret})


async def test_a_lexicon_is_reviewed_and_unreviewed_by_keyboard(visit, lexicon_path):
    page = await visit()
    await shows(page, "Zorvath")
    await expect(page.locator("#entry .notice")).to_contain_text("guesses")
    await press(page, "r")
    await expect(page.locator("#entry mark")).to_have_text(["阿什利", "艾希莉"])
    await expect(page.locator("#entry .leading")).to_contain_text("ā shí lì")
    await press(page, "2", "c")
    await page.keyboard.insert_text("卡梅倫")
    await press(page, "Enter", "A")
    await expect(page.locator("#entry")).to_have_text("Nothing is left to review.")
    assert decisions(lexicon_path) == {
        "Zorvath": ("rejected", "佐瓦思"),
        "Ashley": ("accepted", "艾希莉"),
        "Cameron": ("corrected", "卡梅倫"),
        "Dublin": ("accepted", "都柏林"),
    }
    for name in ("Dublin", "Cameron", "Ashley", "Zorvath"):
        await press(page, "u")
        await shows(page, name)
    await expect(page.locator("#total")).to_have_text("4 undecided")
    assert decisions(lexicon_path) == {}


async def test_turning_pages_misses_no_entry(visit, lexicon_path):
    store(lexicon_path, *(found(f"Name {n}", "名", n / 1000) for n in range(60)))
    page = await visit()
    await press(page, "a", "a")
    await page.get_by_role("option", name="Name 49").click()
    await press(page, "r")
    await shows(page, "Name 50")
    await press(page, "ArrowUp")
    await shows(page, "Name 48")
    await press(page, "u")
    await shows(page, "Name 49")
    await press(page, "j")
    await shows(page, "Name 50")
    await expect(page.locator("#total")).to_have_text("62 undecided")


async def test_keys_pressed_during_a_wait_decide_nothing_unseen(visit, lexicon_path):
    page = await visit()
    with Lexicon(lexicon_path) as harvest, harvest.writing():
        await page.keyboard.type("aar")
    await shows(page, "Ashley")
    await page.keyboard.down("a")
    await shows(page, "Cameron")
    await page.keyboard.down("a")  # Held down, so it repeats.
    await settled(page)
    assert list(decisions(lexicon_path)) == ["Ashley", "Zorvath"]


async def test_the_form_on_screen_is_accepted_whatever_a_harvest_did(visit, lexicon_path):
    page = await visit()
    store(lexicon_path, found("Zorvath", "左瓦特"))
    await press(page, "a")
    assert decisions(lexicon_path) == {"Zorvath": ("accepted", "佐瓦思")}


async def test_an_input_methods_keys_are_not_shortcuts(visit, lexicon_path):
    page = await visit()
    for composing in ({"isComposing": True}, {"keyCode": 229}):
        await page.dispatch_event("#entries", "keydown", {"key": "r", **composing})
    await press(page, "c")
    await compose(page, "zuo")
    await press(page, "Escape")
    await expect(page.get_by_label("The right form")).to_be_focused()
    await page.keyboard.insert_text("左娃")
    assert decisions(lexicon_path) == {}
    await press(page, "Enter")
    assert decisions(lexicon_path) == {"Zorvath": ("corrected", "左娃")}


async def test_the_filter_waits_for_a_composition_to_end(visit):
    page = await visit()
    asked = []
    page.on("request", lambda request: asked.append(request.url))
    await press(page, "/")
    await compose(page, "du")
    await page.wait_for_timeout(400)
    assert asked == []
    await page.keyboard.insert_text("都")
    await expect(page.locator("#entries .name")).to_have_text(["Dublin"])


async def test_an_old_decision_is_found_and_taken_back(visit, lexicon_path):
    with Lexicon(lexicon_path) as lexicon:
        lexicon.reject("Cameron", "tw")
    page = await visit()
    await page.get_by_label("Decision").select_option("All entries")
    await page.get_by_role("searchbox").press_sequentially("camer")
    await press(page, "Enter")
    await page.get_by_role("button", name="Take back").click()
    await expect(page.locator("#outcome")).to_have_text("Cameron is undecided again")
    assert decisions(lexicon_path) == {}


async def test_shortcuts_can_be_turned_off(visit, lexicon_path):
    page = await visit()
    await press(page, "Control+a", "?", "r")
    await page.get_by_label("Use single-key shortcuts").uncheck()
    await page.reload()
    await shows(page, "Zorvath")
    await press(page, "a")
    assert decisions(lexicon_path) == {}


async def test_a_refused_decision_is_shown_and_the_entry_stays(visit):
    page = await visit()
    await press(page, "c", "Space", "Enter")
    await expect(page.locator("#problem")).to_have_text("form is missing")
    await shows(page, "Zorvath")


async def test_markup_stays_text_and_only_web_links_are_links(visit, lexicon_path):
    markup = "<img src=x onerror=alert(1)>"
    urls = (
        "javascript:alert(1)",
        "data:text/html,x",
        "file:///a.txt",
        "http://",
        "HTTP://a.test/%",
    )
    evidence = tuple(Evidence(url, f"{markup}安") for url in urls)
    store(lexicon_path, Answer(markup, "found", (Candidate(markup, 0.1, "attested", evidence),)))
    page = await visit()
    await shows(page, markup)
    await expect(page.locator("#entry blockquote")).to_have_text([f"{markup}安"] * len(urls))
    await expect(page.locator("main img")).to_have_count(0)
    await expect(page.locator("main a")).to_have_attribute("href", "http://a.test/%")


async def test_queries_appear_before_the_answer_which_can_be_saved(visit, finder):
    finder.proceed.clear()
    page = await visit("/#lookup")
    await page.keyboard.type("Parthian\n")
    await expect(page.locator("#steps li")).to_contain_text("3 snippets, 12 hits")
    await expect(page.locator("#answer")).to_be_empty()
    finder.proceed.set()
    await expect(page.locator("#answer mark")).to_have_text("帕提亚")
    await page.get_by_role("button", name="Save to the lexicon").click()
    await expect(page.locator("#answer .tag")).to_have_text("saved")
    await press(page, "Escape")
    await expect(page.locator("#total")).to_have_text("5 undecided")


async def test_an_entry_is_looked_up_again_and_keeps_its_place(visit, finder):
    finder.outcome = replace(failed("Cameron"), reason="no source could answer")
    page = await visit()
    await press(page, "j", "j", "l")
    await expect(page.locator("#answer .notice").first).to_have_text("wiki failed: HTTP 503")
    assert finder.asked == [("Cameron", "tw", "")]
    await press(page, "Escape")
    await expect(page.locator("#entries")).to_be_focused()
    await settled(page)
    await shows(page, "Cameron")


async def test_an_export_is_downloaded_or_says_why_not(visit):
    page = await visit()
    await press(page, "e")
    await page.get_by_label("Format").select_option("deepl")
    await page.get_by_role("button", name="Download").click()
    await expect(page.locator("#export-problem")).to_contain_text("choose a region")
    await page.locator("#export [name=region]").select_option("Mainland")
    async with page.expect_download() as started:
        await page.get_by_role("button", name="Download").click()
    file = await (await started.value).path()
    assert file.read_text(encoding="utf-8") == "Ashley\t阿什利\nDublin\t都柏林\n"


async def test_with_no_lexicon_the_page_opens_on_looking_up(visit):
    page = await visit(lexicon=None)
    await expect(page.get_by_role("link")).to_have_text(["Look up"])
    await page.keyboard.type("Parthian\n")
    await expect(page.locator("#answer h3")).to_have_text("帕提亚")
    await expect(page.locator("#answer button")).to_have_count(0)


async def test_the_link_with_a_token_opens_a_working_page(visit, lexicon_path):
    page = await visit("/?token=opensesame", token="opensesame")
    assert "token" not in page.url
    await press(page, "r")
    assert list(decisions(lexicon_path)) == ["Zorvath"]


async def test_nothing_overflows_a_phone(visit, lexicon_path):
    store(lexicon_path, found("Llanfair" * 12, "兰韦尔" * 12, 0.1))
    page = await visit()
    await page.set_viewport_size({"width": 320, "height": 600})
    for selector in ("html", "main", "#entry", "#entries"):
        assert await page.locator(selector).evaluate("e => e.scrollWidth <= e.clientWidth")
    await expect(page.locator("#undo")).to_be_in_viewport(ratio=1)
    await press(page, "Space")
    assert await page.locator("#entry").evaluate("e => e.scrollTop") > 0


@pytest.fixture
def cast_path(termmine, fixtures, tmp_path):
    story = fixtures / "story" / "the-salt-road.txt"
    termmine("harvest", story, "--lexicon", tmp_path / "story.db", "--source", "dictionary")
    return tmp_path / "story.db"


async def test_a_manuscript_is_reviewed_by_importance(visit, cast_path):
    page = await visit(lexicon=cast_path)
    await shows(page, "Reed")
    await expect(page.locator(".uses blockquote").first).to_contain_text("had lived in Bath")
    await page.fill("#filter [name=text]", "Tarrow")
    await expect(page.locator("#entries li")).to_have_count(3)
    await shows(page, "Tarrow")
    await page.click("#correct")
    await page.fill("#correction input", "泰罗")
    await press(page, "Enter")
    await expect(page.locator("#entries .chinese")).to_have_text(
        ["泰罗", "伊丽莎白·泰罗", "简·泰罗"]
    )
    await expect(page.locator(".linked li")).to_contain_text(["Elizabeth", "Lizzy"])


async def test_a_bulk_acceptance_has_one_undo(visit, cast_path):
    page = await visit(lexicon=cast_path)
    await page.select_option("#filter [name=kind]", "place")
    await page.get_by_role("button", name="Accept these 3").click()
    await expect(page.locator("#outcome")).to_have_text("3 entries accepted")
    assert sorted(decisions(cast_path)) == ["Bath", "Wexcombe", "Wexcombe Park"]
    await settled(page)
    await press(page, "u")
    await expect(page.locator("#entries li")).to_have_count(3)
    assert decisions(cast_path) == {}


async def test_a_correction_without_chinese_is_questioned_once(visit, lexicon_path):
    page = await visit()
    await press(page, "c")
    await page.fill("#correction input", "zuowasi")
    await press(page, "Enter")
    await expect(page.locator("#no-chinese")).to_contain_text("has no Chinese in it")
    assert decisions(lexicon_path) == {}
    await press(page, "Enter", "n")
    assert decisions(lexicon_path) == {
        "Zorvath": ("corrected", "zuowasi"),
        "Ashley": ("corrected", "Ashley"),
    }


async def test_a_phone_can_skip(visit, lexicon_path):
    page = await visit()
    await page.set_viewport_size({"width": 360, "height": 700})
    await page.click("#skip")
    await shows(page, "Ashley")
    assert decisions(lexicon_path) == {}
