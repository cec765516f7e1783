import pytest
from hypothesis import given
from hypothesis import strategies as st

from termmine.formats.documents.markup import Link, html_to_text, markdown_to_html, parse_html
from termmine_adapters.corpus.wikitext import wikitext_to_text


def markdown_to_text(markdown):
    return html_to_text(markdown_to_html(markdown))


@pytest.mark.parametrize(
    ("html", "text"),
    [
        ("<table><tr><td><p>Ann</p><td>安<br>妮<tr><th>Bo<td>博</table>", "Ann\t安 妮\nBo\t博"),
        ("<ul><li>安 Ann<li>博 Bo</ul>", "安 Ann\n博 Bo"),
        ("<ruby>开源<rp>(</rp><rt>open source</rt><rp>)</rp></ruby>的", "开源（open source）的"),
        ("<ruby>玛<rt>mǎ</rt>丽<rt>lì</rt></ruby>", "玛丽（mǎ lì）"),
        ("<b>玛</b>丽（<i>Mary</i>\n  Shelley&#xff09;", "玛丽（Mary Shelley）"),
        ("<p>帕提\n  亚</p>", "帕提亚"),
        ("<pre>a\nb</pre><script>x</script><style>y</style><!-- z -->", "a\nb"),
        ("&lt;b&gt;", "<b>"),
        ("https://example.org/", "https://example.org/"),
        pytest.param("<div>" * 3000 + "深", "深", id="unclosed"),
    ],
)
def test_html(html, text):
    assert html_to_text(html) == text


def test_what_a_crawler_needs_of_a_page():
    page = parse_html(
        '<base href="/b/"><meta name="ROBOTS" content="NoIndex, follow"><h1>题 目</h1>'
        '<nav><a href=" a ">安</a></nav><a href="b" rel="nofollow ugc">博</a>'
    )
    assert (page.title, page.base, page.links) == ("题 目", "/b/", (Link("a", "安"),))
    assert page.robots == {"noindex", "follow"}


def test_markdown():
    markdown = "---\na: b\n---\n- **安（Ann）**说[话](https://example.org)\n\n|a|b|\n|-|-|\n|c|d|"
    assert markdown_to_text(markdown) == "安（Ann）说话\na\tb\nc\td"


@pytest.mark.parametrize(
    ("wikitext", "text"),
    [
        ("'''玛丽'''（{{Lang-en|'''Mary'''}}，{{bd|1797年}}）", "玛丽（Mary，）"),
        ("安（{{lang|en|[[Ann]]}}）博（{{langx|en|2=Bo|italic=no}}）", "安（Ann）博（Bo）"),
        ("{{link-en|安|Ann (singer)}}、{{le|博|Bo}}", "安（Ann）、博（Bo）"),
        ("{{tsl|en|Ann|安|她}}、{{tsl|en|Bo||博}}、{{tsl|en|Cy}}", "安（Ann）、博（Bo）、Cy"),
        ("[[美国|美]]人[[Category:人]][[en:Ann]][[:en:Bo|博]]", "美人博（Bo）"),
        ("[[File:a.jpg|thumb|[[安]]（Ann）]][[File:b.jpg|20px]]", "安（Ann）"),
        ("安<ref name=a/>妮<ref>{{cite|x}}</ref><!-- y -->&amp;[https://a.example 博]", "安妮&博"),
        ("== 题 ==\n* 一\n# 二", "题\n一\n二"),
        ('{| class="a"\n! 英 !! 中\n|-\n| style="b" | Ann\n| 安\n|}', "英\t中\nAnn\t安"),
        ("-{里}-克{{lang|en|-{Rick}-}}", "里克Rick"),
        ("-{zh-cn:奥;zh-tw:欧;}-巴马（Obama）。完。", "奥巴马（Obama）。欧巴马（Obama）。完。"),
        ("-{zh-cn:卡梅隆;zh-tw:卡麥隆;zh-hk:金馬倫}-", "卡梅隆\n卡麥隆\n金馬倫"),
        (
            "{{NoteTA|1=zh-cn:布什;zh-tw:布希}}布什（Bush）。布什。",
            "布什（Bush）。布希（Bush）。布什。",
        ),
        ("-{H|zh-hans:布什;zh-hant:布希}-布希（Bush）。", "布什（Bush）。布希（Bush）。"),
        (
            "{{地区用词|cn=布什|tw=布希|start={{langx|en|Bush}}}}是姓。",
            "布什（Bush）是姓。布希（Bush）是姓。",
        ),
        ("{{NoteTA|T=zh-cn:布什;zh-tw:布希}}布什（Bush）。", "布什（Bush）。布希（Bush）。"),
        ("雪莱]]（{{lang-en|Mary Shel", "雪莱（Mary Shel"),
        ("{{未完\n安（Ann）", "未完\n安（Ann）"),
    ],
)
def test_wikitext(wikitext, text):
    assert wikitext_to_text(wikitext) == text


PIECES = "{{ }} [[ ]] -{ }- {| |} | = : ; < > <ref> <td> <pre> lang-en tsl zh-cn: H 安 \n \0 \ufdd0"


@pytest.mark.parametrize("convert", [html_to_text, markdown_to_text, wikitext_to_text])
@given(st.lists(st.sampled_from(PIECES.split(" "))).map("".join))
def test_broken_markup_never_costs_the_text_before_it(convert, markup):
    assert convert(f"玛丽（Mary）\n\n{markup}").startswith("玛丽（Mary）")


@pytest.mark.parametrize(
    "around",
    [
        "<header>登录</header>",
        "<footer>登录</footer>",
        "<aside>登录</aside>",
        '<div role="navigation">登录</div>',
        '<div class="wide sidebar"><p>登录</div>',
        "<p hidden>登录</p>",
        '<span style="color:red; DISPLAY: none">登录</span>',
        '<p aria-hidden="true">登录</p>',
        "<header>登录",
    ],
)
def test_a_page_loses_its_boilerplate_but_not_its_title(around):
    page = parse_html(f"<body>{around}<main><article><header>题</header>文</article></main>")
    assert page.text == "题\n文"
