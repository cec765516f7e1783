"""One short story in every format, with the markup that each one's programs add."""

import io
import zipfile

STORY = ["Mary Shelley left Geneva in May.", "Byron stayed by the lake."]


def package(members):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content)
    return file.getvalue()


def links(**targets):
    each = (
        f'<Relationship Id="{key}" Type="urn:a/{key.rstrip("12")}" Target="{target}"/>'
        for key, target in targets.items()
    )
    return f"<Relationships>{''.join(each)}</Relationships>"


def pdf(*pages):
    """Without a table of offsets, which readers work out."""
    kids = " ".join(f"{4 + 2 * number} 0 R" for number in range(len(pages)))
    objects = [
        "<</Type/Catalog/Pages 2 0 R>>",
        f"<</Type/Pages/Kids[{kids}]/Count {len(pages)}>>",
        "<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>",
    ]
    for lines in pages:
        text = f"BT /F 12 Tf 50 700 Td 20 TL {' '.join(f'({line}) Tj T*' for line in lines)} ET"
        objects += [
            "<</Type/Page/Parent 2 0 R/MediaBox[0 0 600 800]/Resources<</Font<</F 3 0 R>>>>"
            f"/Contents {len(objects) + 2} 0 R>>",
            f"<</Length {len(text)}>>\nstream\n{text}\nendstream",
        ]
    body = "".join(f"{number} 0 obj\n{each}\nendobj\n" for number, each in enumerate(objects, 1))
    return f"%PDF-1.4\n{body}trailer\n<</Root 1 0 R>>\n%%EOF".encode()


_HTML = (
    '<html><body><p><span class="cap">M</span>ary&nbsp;<i>Shelley</i> left Geneva'
    f'<a epub:type="noteref" href="#n">1</a> in May.</p><pre><code>Frank = 1</code></pre>'
    f"<p>{STORY[1]}<sup>[2]</sup></p>"
)
_TEXTS = {
    "html": _HTML,
    "md": "Mary *Shelley* left [Geneva](https://a.test/Rome)[^1] in May.\n\n"
    f"```\nFrank = 1\n```\n\n{STORY[1]}\n",
    "srt": "1\n00:00:01,000 --> 00:00:02,000\n<i>Mary Shelley</i> left\nGeneva in May.\n\n"
    f"2\n00:00:03,000 --> 00:00:04,000\n{STORY[1]}\n",
    "sbv": f"0:00:01.000,0:00:02.000\n{STORY[0]}\n\n0:00:03.000,0:00:04.000\n{STORY[1]}\n",
    "txt": f'<span class="Arial">Mary Shelley</span> left Geneva¹ in May.\n\n{STORY[1]}\n',
    "vtt": "WEBVTT\nKind: captions\n\nSTYLE\n::cue { font: Arial }\n\nOpening\n"
    "00:01.000 --> 00:02.000 line:0\n<v Frank>Mary <00:01.500><c.red>Shelley</c> left Geneva"
    f" in May.\n\nNOTE Ask Frank\n\nClosing\n00:03.000 --> 00:04.000\n{STORY[1]}\n",
    "ssa": "[Script Info]\nTitle: Frank\n\n[V4 Styles]\nStyle: Main,Arial\n\n[Events]\n"
    "Format: Marked, Start, End, Style, Text\n"
    "Dialogue: Marked=0,0:00:01.00,0:00:02.00,Main,{\\i1}Mary\\hShelley left\\NGeneva in May.\n"
    f"Dialogue: Marked=0,0:00:03.00,0:00:04.00,Main,{STORY[1]}\n",
    "xlf": '<xliff><file source-language="en"><trans-unit><source><g id="1">Mary</g> Shelley left'
    " &lt;b&gt;Geneva&lt;/b&gt; in May.</source><note>Ask Frank</note></trans-unit>"
    f"<trans-unit><source>{STORY[1]}</source><target>拜伦</target></trans-unit></file></xliff>",
    "tmx": "<tmx><body>"
    + "".join(
        f'<tu><tuv lang="de"><seg>Genf</seg></tuv><tuv lang="en"><seg>{each}</seg></tuv></tu>'
        for each in STORY
    )
    + "</body></tmx>",
    "po": f'#: Frank.py:1\nmsgid "{STORY[0]}\\n"\nmsgstr ""\n\n'
    f'#, fuzzy\nmsgid "{STORY[1]} {{Frank}}"\nmsgstr "拜伦"\n',
}
_SLIDE = '<p:sld xmlns:p="urn:p" xmlns:a="urn:a"><a:p>{}</a:p></p:sld>'
STORY_AS = {suffix: text.encode() for suffix, text in _TEXTS.items()} | {
    "pdf": pdf(["Mary Shelley left Gen-", "eva in May."], [STORY[1]]),
    "epub": package(
        {
            "mimetype": "application/epub+zip",
            "META-INF/container.xml": '<container><rootfile full-path="a.opf"/></container>',
            "a.opf": '<package><item id="a" href="a.xhtml"/><itemref idref="a"/></package>',
            "a.xhtml": _HTML,
        }
    ),
    "docx": package(
        {
            "_rels/.rels": links(officeDocument="/word/document2.xml"),
            "word/document2.xml": '<w:document xmlns:w="urn:w"><w:p><w:r><w:t>Mary Shel</w:t>'
            "</w:r>\n<w:del><w:r><w:delText>x</w:delText></w:r></w:del><w:r><w:t>ley left Geneva"
            '</w:t></w:r><w:r><w:rPr><w:vertAlign w:val="superscript"/></w:rPr><w:t>1</w:t></w:r>'
            '<w:r><w:t xml:space="preserve"> in May.</w:t></w:r></w:p>'
            f"<w:p><w:r><w:t>{STORY[1]}</w:t></w:r></w:p></w:document>",
        }
    ),
    "pptx": package(
        {
            "ppt/presentation.xml": '<p xmlns:r="urn:r"><sldId r:id="slide2"/></p>',
            "ppt/_rels/presentation.xml.rels": links(slide1="slides/1.xml", slide2="slides/2.xml"),
            "ppt/slides/1.xml": _SLIDE.format(f"<a:r><a:t>{STORY[1]}</a:t></a:r>"),
            "ppt/slides/2.xml": _SLIDE.format(
                "<a:r><a:t>Mary </a:t></a:r><a:r><a:t>Shelley left Geneva in May.</a:t></a:r>"
                "<a:fld><a:t>7</a:t></a:fld>"
            ),
        }
    ),
    "odt": package(
        {
            "mimetype": "application/vnd.oasis.opendocument.text",
            "content.xml": '<d xmlns:text="urn:t" xmlns:office="urn:o"><text:h>Mary<text:s/>'
            "<text:span>Shelley</text:span> left Geneva<text:note><text:note-citation>1"
            f"</text:note-citation><text:note-body><text:p>{STORY[1]}</text:p></text:note-body>"
            "</text:note> in May.<office:annotation><text:p>Ask Frank</text:p></office:annotation>"
            '</text:h><text:p text:style-name="Source_20_Text">Geneva = 1</text:p></d>',
        }
    ),
}
