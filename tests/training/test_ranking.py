"""`train` and `evaluate` on a tiny data folder."""

import json
from itertools import cycle

import numpy as np
import pytest

from shipped import MODELS
from termmine.cli.datasets import pages_index
from termmine.evaluation.gold import SPLITS, GoldName, read_gold_names
from termmine.evaluation.outcomes import (
    Outcome,
    calibration_error,
    precision,
    recall,
)
from termmine.mining.rank.features.catalogue import FEATURES
from termmine.training.held_out import HeldOut
from termmine.training.ranking.examples import examples_for
from termmine.training.ranking.fitting import fit_ranking
from termmine.training.stamps import stale_files
from termmine.training.training_data import TrainingData

PAIRS = {
    "names": "Kirby 柯比,Rossi 罗西,Adler 阿德勒,Palmer 帕尔默,Zeman 泽曼,Duda 杜达",
    "phrases": "Tom Baker 汤姆·贝克,Anna Klein 安娜·克莱因,Peter Moore 彼得·摩尔",
    "terms": "call stack 调用栈,unit test 单元测试,file system 文件系统",
}
SENTENCES = (
    "昨天我们谈到了{}（{}）的情况。",
    "报告里提到{}（{}），篇幅很长。",
    "他说的是{}（{}）。",
)


@pytest.fixture(scope="module")
def data(tmp_path_factory):
    folder = tmp_path_factory.mktemp("data")
    (folder / "web" / "pages").mkdir(parents=True)
    texts, sentences = ["补丁是 Moolenaar 提交的。"], cycle(SENTENCES)
    for gold_set, listed in PAIRS.items():
        pairs = [pair.rsplit(" ", 1) for pair in listed.split(",")]
        texts += [next(sentences).format(chinese, english) for english, chinese in pairs]
        for number, split in enumerate(SPLITS):
            rows = [f"{english}\t{chinese}\t" for english, chinese in pairs[number::3]]
            rows += ["Moolenaar\t莫勒纳尔\tabsent"] * (gold_set == "names" and split == "train")
            lines = ["english\taccepted\tcontext", *rows]
            (folder / "web" / f"{gold_set}.{split}.tsv").write_text("\n".join(lines), "utf-8")
    pages = (json.dumps({"url": f"https://a.example/{n}", "text": t}) for n, t in enumerate(texts))
    (folder / "web" / "pages" / "all.jsonl").write_text("\n".join(pages))
    return folder


def test_a_refitted_ranker_is_used_and_evaluated(termmine, data, tmp_path):
    done = termmine("train", data, "--to", tmp_path, "--only", "ranker")
    assert done.returncode == 0, done.stderr
    assert len(list(tmp_path.glob("ranker-*.npz"))) == 3
    own = {"TERMMINE_MODEL_DIR": str(tmp_path)}
    find = ("back", "帕提亚", "--source", "dictionary", "--format", "json")
    assert termmine(*find, env=own).stdout != termmine(*find).stdout
    assert [sentence.split()[0] for sentence in stale_files(tmp_path)] == [
        "chooser.npz",
        "unglossed.npz",
    ]
    report = termmine("evaluate", data, "--only", "find", "--only", "discovery").stdout
    assert "| names: recall | 1.000 |" in report
    assert "| phrases | 1.000 |" in report


async def test_fitting_is_repeatable(data):
    questions = read_gold_names(data, "train")
    with pages_index(data, None) as folder:
        run = TrainingData(data, lambda _: folder, seed=1)
        runs = [await examples_for(questions, run, MODELS) for _ in range(2)]
    first, second = (fit_ranking(examples, FEATURES).matrix for examples in runs)
    assert first.any()
    assert np.array_equal(first, second)


@pytest.mark.parametrize("command", [("train", "--to"), ("evaluate", "--index")])
def test_missing_data_is_named(termmine, tmp_path, command):
    done = termmine(command[0], tmp_path / "nowhere", command[1], tmp_path)
    assert done.returncode == 2
    assert "nowhere" in done.stderr


def test_held_out_names_are_recognised_inside_longer_ones():
    held_out = HeldOut([GoldName("names", "Bush", ()), GoldName("terms", "call stack", ())])
    assert "总统（George Bush）" in held_out
    assert "the Call Stack frame" in held_out
    assert "bush fire" not in held_out


def test_scores_follow_their_definitions():
    outcomes = [
        Outcome(GoldName("names", "A", ("瑪麗•雪萊",)), ["玛丽·雪莱"], 0.95),
        Outcome(GoldName("names", "B", ("乙",)), []),
        Outcome(GoldName("names", "C", ("丙",)), ["丁", "丙"], 0.95),
        Outcome(GoldName("names", "D", ()), []),
    ]
    assert (precision(outcomes), recall(outcomes), recall(outcomes, 2)) == (1 / 2, 1 / 3, 2 / 3)
    assert calibration_error(outcomes) == pytest.approx(0.45)
