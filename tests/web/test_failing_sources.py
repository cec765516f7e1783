"""What the user of `termmine find` sees when sources fail."""

import itertools
import json

import pytest

from servers import faults, services

SYLLABLES = {
    "ka": "卡",
    "lo": "洛",
    "mi": "米",
    "ta": "塔",
    "vi": "维",
    "no": "诺",
    "sa": "萨",
    "du": "杜",
}


def test_unreachable_wikipedia_is_one_line_and_the_dictionary_answers(termmine):
    done = termmine("find", "Parthian", "Mesopotamia", "--format", "jsonl")
    answers = [json.loads(line)["candidates"][0]["text"] for line in done.stdout.splitlines()]
    assert (done.returncode, answers) == (0, ["帕提亚", "美索不达米亚"])
    (warning,) = done.stderr.splitlines()
    assert "wikipedia" in warning
    assert "connection refused" in warning


def test_refusing_source_is_told_and_never_reads_as_not_found(termmine, server):
    wiki = server(services.mediawiki({"船厂": "船厂卖给了维克斯（Vickers）。"}))
    serper = server(services.serper({}))
    done = termmine(
        *("find", "Vickers", "Halloran", "--format", "jsonl"),
        *("--source", "serper", "--source", f"mediawiki:{wiki.url}"),
        env={"TERMMINE_SERPER_URL": serper.url, "TERMMINE_SERPER_KEY": "a-wrong-key"},
    )
    assert [json.loads(line)["status"] for line in done.stdout.splitlines()] == ["found", "error"]
    assert (done.returncode, done.stderr.count("the key was refused")) == (3, 1)
    assert "a-wrong-key" not in done.stdout + done.stderr


def test_a_fifth_of_replies_failing_changes_no_answer(termmine, server):
    triples = list(itertools.product(SYLLABLES, repeat=3))[:500]
    forms = {"".join(t).title(): "".join(map(SYLLABLES.get, t)) for t in triples}
    pages = {name: f"会上，{form}（{name}）发了言。" for name, form in list(forms.items())[:450]}
    site, rate = server(services.mediawiki(pages)), 100

    def find(**env):
        arguments = ("--input", "-", "--format", "jsonl", "--source", f"mediawiki:{site.url}")
        env["TERMMINE_CACHE_DAYS"] = "0"
        return termmine("find", *arguments, stdin="\n".join(forms), env=env)

    clean = find()
    statuses = [json.loads(line)["status"] for line in clean.stdout.splitlines()]
    assert (len(statuses), set(statuses)) == (500, {"found", "not_found"})

    site.handler = flaky = faults.Flaky(site.handler, 0.2)
    site.calls.clear()
    troubled = find(TERMMINE_MEDIAWIKI_RATE=str(rate), TERMMINE_TIMEOUT="2")
    assert troubled.returncode == 0
    # Names that are guessed in other batches may differ in a probability's last digit.
    for line, wanted in zip(troubled.stdout.splitlines(), clean.stdout.splitlines(), strict=True):
        assert json.loads(line) == json.loads(
            wanted, parse_float=lambda x: pytest.approx(float(x), abs=2e-4)
        )
    assert set(flaky.faults) == set(faults.MIXED)
    assert 0.17 < flaky.faults.total() / len(site.calls) < 0.23
    assert site.most_within(1) <= rate
