"""What is read from a manuscript, before anything is looked up."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from termmine.formats.documents.paragraphs import read_document
from termmine.manuscript.matter import without_notices
from termmine.manuscript.reading import read_manuscript
from termmine.models.folder import chosen_models


def read(*paragraphs):
    return {name.text: name for name in read_manuscript([paragraphs], chosen_models())}


@pytest.fixture(scope="module")
def names(story):
    return read(*read_document(story))


def test_the_names_and_nothing_else_with_their_kinds(names):
    people = (
        *("Reed", "Elizabeth Tarrow", "Elizabeth", "Lizzy", "Tarrow", "William Collins", "Collins"),
        *("Jane Tarrow", "Jane", "Kitty", "Shaw", "Florence Long", "Florence", "Rose", "Long"),
    )
    kinds = {text: name.kind for text, name in names.items()}
    assert kinds.pop("Sceptre of Fire") != "person"
    places = dict.fromkeys(("Bath", "Wexcombe Park", "Wexcombe"), "place")
    assert kinds == dict.fromkeys(people, "person") | places


@pytest.mark.parametrize(
    ("name", "gender", "entity"),
    [
        ("Lizzy", "female", "Elizabeth Tarrow"),
        ("Elizabeth", "female", "Elizabeth Tarrow"),
        ("Jane", "female", "Jane Tarrow"),
        ("Tarrow", None, None),
        ("Collins", "male", "William Collins"),
        ("Reed", "female", "Reed"),
        ("Long", "female", None),
        ("Wexcombe", None, "Wexcombe Park"),
    ],
)
def test_genders_and_links(names, name, gender, entity):
    assert (names[name].gender, names[name].entity) == (gender, entity)


def test_counts_and_sentences(names):
    assert (names["Reed"].count, names["Kitty"].count) == (5, 3)
    contexts = names["Reed"].uses[0].contexts
    assert len(contexts) == 3
    assert contexts[0].startswith("Mrs. Reed had lived in Bath")


def test_a_family_in_the_plural_is_known_by_its_surname():
    found = read("Mr. Lucas bowed, and Mrs. Lucas smiled. We dined with the Lucases.")
    assert {text: name.family for text, name in found.items()} == {
        "Lucas": None,
        "Lucases": "Lucas",
    }


def test_a_father_and_his_son_stay_apart():
    found = read(
        "Sir Thomas Verrow came home. Sir Thomas was tired, and Sir Thomas said so.",
        "Tom Verrow hid the cards. Tom said that he had been reading.",
    )
    assert (found["Thomas"].entity, found["Tom"].entity) == ("Thomas Verrow", "Tom Verrow")


def test_an_ebooks_own_matter_is_left_out():
    edge = "*** {} OF THE PROJECT GUTENBERG EBOOK A TALE ***"
    paragraphs = ["Title: A Tale", edge.format("START"), "Ann ran.", edge.format("END"), "Terms."]
    assert without_notices(paragraphs) == ["Ann ran."]


WORDS = ["Mr.", "Miss", "Ann", "Ann's", "Lee", "of", "the", "de", "Hall", "LV", "June", "Jr.", "_"]


@settings(derandomize=True, max_examples=150, deadline=None)
@given(st.lists(st.sampled_from([*WORDS, "said", "Lizzy", "Elizabeth", ",", ".", '"']), min_size=1))
def test_any_text_gives_names_that_lead_to_names(words):
    found = read(" ".join(words))
    assert all(name.count > 0 and name.entity in (None, *found) for name in found.values())
