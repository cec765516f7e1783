"""The marks for translations/."""

import runpy

import pytest

from gate.figures import tables
from termmine.errors import InputError
from termmine.evaluation.data import read_rows
from termmine.evaluation.translations import MARKS, TranslatedName, mark, read_translated_names


def named(kind, origin, *accepted):
    return TranslatedName("", kind, origin, accepted, (), "ours", 0, "")


@pytest.mark.parametrize(
    ("name", "form", "expected"),
    [
        (named("person", "en", "约翰·柯比"), "約翰•柯比", "right"),
        (named("place", "en", "肯特郡"), "肯特", "right"),
        (named("place", "zh", "广州"), "广", "other"),
        (named("work", "en", "《盐路》"), "盐路", "right"),
        (named("person", "en", "柯比", "Kirby"), "Kirby", "right"),
        (named("person", "en", "柯比"), "科比", "close"),
        (named("person", "zh", "李明"), "黎明", "other"),
        (named("organisation", "en", "柯比"), "科比", "other"),
        (named("person", "en", "柯比"), "卡尔文", "other"),
        (named("person", "en", "柯比"), "Kirby", "none"),
        (named("person", "en", "柯比"), None, "none"),
    ],
)
def test_a_form_gets_its_mark(name, form, expected):
    assert mark(name, form) == expected


def test_a_missing_split_is_named(tmp_path):
    with pytest.raises(InputError, match=r"translations.dev"):
        read_translated_names(tmp_path, "dev")


def test_the_marks_are_those_of_the_scorer_that_comes_with_the_data(shared):
    scorer = runpy.run_path(str(shared / "tools" / "score.py"))
    folder = shared / "translations" / "dev"
    seen = set()
    for test_set in ("flores", "wmt22"):
        rows = scorer["scored"](folder / f"{test_set}.names.tsv")
        names = [n for n in read_translated_names(shared, "dev") if n.test_set == test_set]
        proposed = read_rows(folder / f"{test_set}.proposals.tsv", "english", "chinese")
        proposals = {row["english"]: row["chinese"] for row in proposed}
        for row, name in zip(rows, names, strict=True):
            for form in (proposals.get(name.english), *name.taiwan, name.english):
                assert mark(name, form) == scorer["mark"](row, form), (name.english, form)
                seen.add(mark(name, form))
    assert len(seen) == 4


def test_evaluate_reports_find_and_harvest_by_group(termmine, fixtures):
    read = tables(termmine, fixtures / "gate", "test", "translations")
    assert list(read) == ["`find`, given the names alone", "`harvest` of the text"]
    for rows in read.values():
        # The name that the translator left in English is not scored.
        sizes = {row[""]: int(row["names"]) for row in rows}
        assert (sizes["all"], sizes["in train"], sizes["organisations"]) == (9, 1, 2)
        assert float(rows[0]["right"]) > 0.7
        assert sum(float(rows[0][each]) for each in MARKS) == pytest.approx(1, abs=0.002)
