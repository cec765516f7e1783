import json

from lxml import html

from termmine.lexicon.store import Lexicon


def records(done):
    return [json.loads(line) for line in done.stdout.splitlines()]


def test_align_prints_and_stores_the_pairs(termmine, story_path, tmp_path):
    done = termmine("align", story_path, "--lexicon", tmp_path / "names.db", "--format", "jsonl")
    assert done.returncode == 0
    assert all(0.5 < record["probability"] <= 1 for record in records(done))
    assert [(r["id"], r["english"], r["chinese"]) for r in records(done)] == [
        ("s1", "Ashley", "阿什利"),
        ("s1", "Dublin", "都柏林"),
        ("s2", "Martin Kowalski", "马丁·科瓦尔斯基"),
        ("s3", "Kowalski", "科瓦尔斯基"),
        ("s5", "Ashley", "阿什利"),
        ("s5", "Wang Meiling", "王美玲"),
        ("s8", "England", "英国"),
        ("s10", "Ashley", "艾希莉"),
        ("s11", "Zorvania", "佐尔瓦尼亚"),
    ]
    with Lexicon(tmp_path / "names.db") as lexicon:
        usual, other = lexicon.entry("Ashley").candidates
    assert (usual.text, len(usual.evidence), other.text) == ("阿什利", 2, "艾希莉")
    assert other.evidence[0].url == "story.tsv#s10"
    assert "艾希莉仍然记得" in other.evidence[0].snippet


def test_check_reports_drift_and_conflicts_with_their_places(termmine, story_path, tmp_path):
    with Lexicon(tmp_path / "names.db", create=True) as lexicon:
        lexicon.correct("Kowalski", None, "柯瓦斯基")
    done = termmine("check", story_path, "--lexicon", tmp_path / "names.db", "--format", "tsv")
    assert done.returncode == 1
    assert [line.split("\t") for line in done.stdout.splitlines()[1:]] == [
        ["Ashley", "drift", "阿什利", "", "2", "s1, s5", ""],
        ["Ashley", "drift", "艾希莉", "", "1", "s10", ""],
        ["Kowalski", "lexicon", "科瓦尔斯基", "柯瓦斯基", "2", "s2, s3", "another form"],
    ]


def test_check_passes_a_consistent_translation(termmine, story, write):
    english = write("en.txt", " ".join(segment.english for segment in story))
    text = "".join(segment.chinese for segment in story).replace("艾希莉", "阿什利")
    done = termmine("check", english, write("zh.txt", text))
    assert (done.returncode, done.stdout) == (0, "")


def test_bad_input_is_not_taken_for_a_finding(termmine, write):
    done = termmine("check", write("a.tmx", "<tmx>"))
    assert done.returncode == 2
    assert "not well-formed XML" in done.stderr


def test_align_stores_terms_with_counts_and_sentences_once(termmine, manual_path, tmp_path):
    for _ in range(2):
        done = termmine(
            "align", manual_path, "--terms", "--lexicon", tmp_path / "terms.db", "--format", "jsonl"
        )
    terms = {r["english"]: (r["chinese"], r["count"]) for r in records(done) if r["kind"] == "term"}
    assert terms == {"kiln": ("窑炉", 8), "glaze": ("釉料", 6), "bisque firing": ("素烧", 4)}
    with Lexicon(tmp_path / "terms.db") as lexicon:
        entry = lexicon.entry("glaze")
    assert (entry.form, entry.kind, entry.count) == ("釉料", "term", 6)
    assert all("glaze" in sentence.lower() for sentence in entry.contexts)
    assert entry.contexts


def test_check_reports_a_term_that_drifts(termmine, manual_path, write):
    text = manual_path.read_text("utf-8").replace("窑炉冷却", "火炉冷却")
    done = termmine("check", write("manual.tsv", text), "--format", "jsonl")
    assert [(r["name"], [form["text"] for form in r["forms"]]) for r in records(done)] == [
        ("kiln", ["窑炉", "火炉"])
    ]


def test_the_page_marks_the_words_and_keeps_text_as_text(termmine, story_path, write, tmp_path):
    text = story_path.read_text("utf-8").replace("仍然记得", "仍然记得 1 < 2")
    done = termmine("check", write("<img src=x>.tsv", text), "--report", tmp_path / "report.html")
    assert (done.returncode, done.stdout.split()[0]) == (1, "name")
    page = html.fromstring((tmp_path / "report.html").read_bytes())
    assert {mark.text for mark in page.iter("mark")} == {"Ashley", "阿什利", "艾希莉"}
    assert "仍然记得 1 < 2" in page.text_content()
    assert page.xpath("//script | //link | //*[@src] | //a[not(starts-with(@href, '#'))]") == []
    printed = termmine("check", tmp_path / "<img src=x>.tsv", "--format", "html")
    assert printed.stdout == (tmp_path / "report.html").read_text("utf-8")


def test_the_page_does_not_overwrite_the_translation(termmine, story_path, write):
    copy = write("story.tsv", story_path.read_text("utf-8"))
    assert termmine("check", copy, "--report", copy).returncode == 2
    assert copy.read_bytes() == story_path.read_bytes()
