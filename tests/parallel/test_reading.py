import csv
import io
from itertools import pairwise

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from translate.storage import po, tmx, xliff

from shipped import MODELS
from termmine.errors import InputError
from termmine.formats.bitexts import reading as bitexts
from termmine.formats.bitexts.segments import Segment
from termmine.formats.files import UserFile
from termmine.formats.tables.columns import ReadOptions
from termmine.parallel.reading import MAX_SENTENCE, read_translation


def sides(segments):
    return [(segment.english, segment.chinese) for segment in segments]


def read_bitext(path, region=None, **options):
    rows = bitexts.read_bitext(UserFile.read(path), ReadOptions(**options), region).segments
    return [row for row in rows if row.english and row.chinese]


@pytest.mark.parametrize("suffix", ["tmx", "xliff", "po"])
def test_files_that_translate_toolkit_wrote(suffix, story, tmp_path):
    store = {"tmx": tmx.tmxfile, "xliff": xliff.xlifffile, "po": po.pofile}[suffix]()
    for english, chinese in sides(story):
        if suffix == "tmx":
            store.addtranslation(english, "en-GB", chinese, "zh-Hans")
        else:
            store.addsourceunit(english).target = chinese
    path = tmp_path / f"story.{suffix}"
    path.write_bytes(bytes(store))
    assert sides(read_translation([path], MODELS)) == sides(story)


def test_tmx_codes_are_not_text(write):
    text = """<tmx><body><tu tuid="a"><tuv lang="ZH-TW"><seg>安<ph>{1}</ph></seg></tuv>
    <tuv lang="FR"><seg>Anne</seg></tuv><tuv lang="EN">
    <seg><bpt>&lt;b></bpt>A<hi>nn</hi><ept>&lt;/b></ept> &amp; I</seg></tuv></tu></body></tmx>"""
    assert read_bitext(write("a.tmx", text, "utf-16")) == [Segment("a", "Ann & I", "安")]


def test_xliff_2_from_chinese(write):
    text = """<xliff xmlns="urn:oasis:names:tc:xliff:document:2.0" srcLang="zh-CN" trgLang="en">
    <file><unit id="u"><segment><source>安笑了。</source><target><pc>Ann</pc> smiled.</target>
    </segment><segment><source>未译</source></segment></unit></file></xliff>"""
    assert read_bitext(write("a.xlf", text)) == [Segment("u", "Ann smiled.", "安笑了。")]


def test_po_leaves_out_what_nobody_vouches_for(write):
    text = (
        '#, fuzzy\nmsgid "Ann"\nmsgstr "安娜"\n\nmsgid "Tom"\nmsgstr ""\n\n'
        'msgid "a "\n"cat"\nmsgid_plural "cats"\nmsgstr[0] "猫"\n\n#~ msgid "Old"\n#~ msgstr "旧"\n'
    )
    assert read_bitext(write("a.po", text)) == [Segment("8", "a cat", "猫")]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "gb18030"])
def test_a_table_as_a_spreadsheet_saves_it(encoding, story, write):
    for name, dialect in (("a.tsv", "excel-tab"), ("a.csv", "excel")):
        text = io.StringIO()
        rows = [(segment.chinese, segment.id, segment.english) for segment in story]
        csv.writer(text, dialect).writerows([("中文", "ID", "English"), *rows])
        assert read_bitext(write(name, text.getvalue(), encoding)) == story


def test_without_ids_a_row_goes_by_its_line(write):
    text = '"Come in,\t"进来吧，\n\nand sit down."\t请坐。"\n'
    assert read_bitext(write("a.tsv", text)) == [
        Segment("1", '"Come in,', '"进来吧，'),
        Segment("3", 'and sit down."', '请坐。"'),
    ]


def test_a_long_cell_is_aligned_by_sentence(story, write):
    english, chinese = zip(*sides(story), strict=True)
    path = write("a.tsv", f"{' '.join(english)}\t{''.join(chinese)}\n")
    assert sides(read_translation([path], MODELS)) == sides(story)


def test_a_documents_sentences_go_by_their_lines(story, write):
    english = write("en.txt", "\n\n".join(segment.english for segment in story))
    chinese = write("zh.md", "".join(segment.chinese for segment in story))
    segments = read_translation([english, chinese], MODELS)
    assert sides(segments) == sides(story)
    assert [segment.id for segment in segments] == [str(line) for line in range(1, 24, 2)]


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.tmx", "<tmx><body></tmx>", "not well-formed XML"),
        ("a.xml", "<book/>", "neither TMX nor XLIFF"),
        ("a.tmx", '<tmx><tu><tuv lang="fr"><seg>Oui</seg></tuv></tu></tmx>', "but has fr"),
        ("a.po", 'msgid "a"\nnonsense\n', "not a well-formed PO file"),
        ("a.tsv", "", "no translated text"),
        ("a.tsv", "english\tchinese\n安笑了。\tAnn smiled.\n", "languages are swapped"),
        ("a.tsv", "Ann smiled.\tアンは笑った。\n", "no column in Chinese"),
        ("a.tsv", "Ann smiled.\t安笑了。\t安微笑。\n", "columns 2 and 3 could both"),
        ("a.txt", "Ann smiled.\nTom left.\n", "in one language"),
        ("a.html", "<p>Ann smiled.</p>", "is a document"),
        ("a.tsv", f"Ann smiled.\t{'笑' * (MAX_SENTENCE + 1)}\n", "over the limit"),
    ],
    ids=lambda value: value[:24],
)
def test_bad_bitexts_are_explained(name, text, message, write):
    with pytest.raises(InputError, match=message):
        read_translation([write(name, text)], MODELS)


def test_entities_are_not_expanded(write):
    other = write("other.txt", "Ann smiled.")
    text = f"""<!DOCTYPE tmx [<!ENTITY e SYSTEM "{other.as_uri()}">]><tmx><tu>
    <tuv lang="en"><seg>&e;</seg></tuv><tuv lang="zh"><seg>安笑了。</seg></tuv></tu></tmx>"""
    with pytest.raises(InputError, match="entities, which are not expanded"):
        read_bitext(write("a.tmx", text))


def test_swapped_and_unrelated_documents_are_explained(story, write):
    english = write("en.txt", " ".join(segment.english for segment in story))
    text = "央行今天宣布降低利率。股票市场随即上涨，债券价格下跌。分析师认为通货膨胀已经得到控制。"
    chinese = write("zh.txt", text * 4)
    with pytest.raises(InputError, match="languages are swapped"):
        read_translation([chinese, english], MODELS)
    with pytest.raises(InputError, match="not seem to be translations"):
        read_translation([english, chinese], MODELS)


def test_slipped_rows_are_explained(story, write):
    rows = (f"{a.english}\t{b.chinese}\n" for a, b in pairwise(story))
    with pytest.raises(InputError, match="no row has slipped"):
        read_translation([write("a.tsv", "".join(rows))], MODELS)


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    suffix=st.sampled_from(["tsv", "csv", "po"]),
    pieces=st.lists(st.sampled_from([*'\t\n", #', "Ann", "安", "id", "msgid ", "msgstr ", "[0]"])),
)
def test_any_text_is_read_or_explained(suffix, pieces, write):
    try:
        segments = read_bitext(write(f"a.{suffix}", "".join(pieces)))
    except InputError:
        return
    assert all(segment.id and segment.english and segment.chinese for segment in segments)


@pytest.mark.parametrize(
    ("name", "layout"),
    [
        ("a.txt", "{english}\n{chinese}\n"),
        ("a.txt", "{chinese}\n\n{english}\n\n"),
        ("a.txt", "{english} ||| {chinese}\n"),
        ("a.md", "{english}\n\n> {chinese}\n\n"),
        ("a.html", "<table><tr><td>{chinese}<td>{english}</table>"),
        ("a.srt", "1\n00:00:01,000 --> 00:00:02,000\n{chinese}\n<i>{english}</i>\n\n"),
        (
            "a.ass",
            "Dialogue: 0,0:00:{n:02}.00,0:01:00.00,En,,0,0,0,,{english}\n"
            "Dialogue: 0,0:00:{n:02}.00,0:01:00.00,Zh,,0,0,0,,{chinese}\n",
        ),
        ("a.jsonl", '{{"en": {english!r}, "zh": {chinese!r}}}\n'),
    ],
)
def test_both_languages_in_one_file(name, layout, story, write):
    pairs = [pair for pair in sides(story) if not set("'\"") & set("".join(pair))]
    text = "".join(layout.format(english=e, chinese=c, n=n) for n, (e, c) in enumerate(pairs))
    assert sides(read_translation([write(name, text.replace("'", '"'))], MODELS)) == pairs


def test_lines_that_do_not_quite_alternate_are_aligned(story, write):
    text = "".join(f"{english}\n{chinese}\n" for english, chinese in sides(story))
    segments = read_translation([write("a.txt", f"Chapter 1\n{text}")], MODELS)
    assert sides(segments)[-len(story) + 1 :] == sides(story)[1:]


@pytest.mark.parametrize(("region", "form"), [(None, "简"), ("tw", "臺"), ("hk", "港")])
def test_the_variant_that_fits_the_region(region, form, write):
    variants = {"en": "Ann", "zh-Hant": "臺", "zh_HK": "港", "zh-Hans": "简"}
    unit = "".join(f'<tuv lang="{code}"><seg>{seg}</seg></tuv>' for code, seg in variants.items())
    table = "\t".join(variants) + "\n" + "\t".join(variants.values())
    for path in (write("a.tmx", f"<tmx><tu>{unit}</tu></tmx>"), write("a.tsv", table)):
        assert sides(read_bitext(path, region)) == [("Ann", form)]


@pytest.mark.parametrize(
    "target",
    [
        '科<mrk mtype="x-mq-tc" tctype="del">沃</mrk>瓦',
        '科<x id="1"/>瓦',
        "{1&gt;科&lt;1}瓦",
        "&lt;f0&gt;科&lt;/f0&gt;瓦",
        "<![CDATA[<b>科</b>&#29926;]]>",
    ],
)
def test_codes_and_deletions_do_not_break_a_name(target, write):
    text = f"<xliff><trans-unit><source>Kowa</source><target>{target}</target></trans-unit></xliff>"
    assert sides(read_bitext(write("a.xlf", text))) == [("Kowa", "科瓦")]
