"""A translator's job from Python, with nothing but the public names."""

import pytest

import termmine


def test_from_a_story_to_a_checked_translation(fixtures, tmp_path):
    path, story = tmp_path / "names.db", fixtures / "parallel" / "story.tsv"
    (names := tmp_path / "names.txt").write_text("Dublin\nKowalski\n")
    summary = termmine.harvest(names, path, offline=True)
    assert (summary["new"] + summary["not_found"], summary["failed"]) == (2, 0)
    with termmine.LexiconFile(path) as lexicon:
        assert lexicon.accept("Dublin").form == "都柏林"
        assert lexicon.correct("Kowalski", "柯瓦斯基").approved
        assert [entry.name for entry in lexicon.glossary_for("Kowalski's boat")] == ["Kowalski"]
        assert lexicon.export("deepl").decode() == "Dublin\t都柏林\nKowalski\t柯瓦斯基\n"
    report = termmine.check(story, lexicon=path)
    assert [(f.name, f.problem) for f in report.findings] == [
        ("Ashley", "drift"),
        ("Kowalski", "lexicon"),
    ]
    (finding,) = termmine.check([("We left Dublin.", "我们离开了达布林。")], lexicon=path).findings
    assert (finding.accepted, finding.usages[0].places[0].chinese) == (("都柏林",), "达布林")


def test_verify_takes_pairs_or_a_file(tmp_path):
    (glossary := tmp_path / "g.csv").write_text("Dublin,都柏林\nSydney,西德尼亚\n", "utf-8")
    for given in (glossary, {"Dublin": "都柏林", "Sydney": "西德尼亚"}):
        verified = termmine.verify(given, offline=True)
        assert [(each.verdict, each.best) for each in verified] == [
            ("usual", "都柏林"),
            ("unattested", "悉尼"),
        ]


async def test_the_blocking_functions_work_in_a_notebook(tmp_path):
    (names := tmp_path / "names.txt").write_text("Dublin\nSydney\n")
    assert termmine.harvest([names], tmp_path / "names.db", offline=True)["new"] == 2
    assert termmine.verify([("Dublin", "都柏林")], offline=True)[0].verdict == "usual"


def test_mistakes_are_input_errors(tmp_path):
    for mistake in (
        lambda: termmine.LexiconFile(tmp_path / "none.db"),
        lambda: termmine.harvest(tmp_path / "none.txt", tmp_path / "names.db"),
        lambda: termmine.check([("Ann " * 2000, "安")]),
        lambda: termmine.check([], region="mars"),
    ):
        with pytest.raises(termmine.InputError):
            mistake()
