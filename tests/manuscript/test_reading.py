"""What is read from a manuscript, before anything is looked up."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from termmine.formats.documents.paragraphs import read_document
from termmine.manuscript.boilerplate import without_notices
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


def test_an_ebooks_boilerplate_is_left_out():
    edge = "*** {} OF THE PROJECT GUTENBERG EBOOK A TALE ***"
    paragraphs = ["Title: A Tale", edge.format("START"), "Ann ran.", edge.format("END"), "Terms."]
    assert without_notices(paragraphs) == ["Ann ran."]


def test_a_title_word_cuts_no_name_and_quoted_titles_are_works(fixtures):
    found = read(*read_document(fixtures / "cases" / "title-word-cuts-name" / "f.txt"))
    assert {"Premier League", "Jazz", "The Pianist", "Conclave"} <= found.keys()
    assert found.keys().isdisjoint({"League", "Pianist"})
    kinds = [found[name].kind for name in ("Premier League", "The Pianist", "Conclave")]
    assert kinds == ["organisation", "work", "work"]


@pytest.mark.parametrize(
    ("sentence", "name"),
    [
        ("It was approved by the Executive Council in 2019.", "Executive Council"),
        ("She wrote to the Justice Department, and then she waited.", "Justice Department"),
        ("Critics liked the film “The Last Ferry” in 2021.", "The Last Ferry"),
        ("He was cast in the series “Harvest” last year.", "Harvest"),
        ("Data came from the Center for Coastal Research.", "Center for Coastal Research"),
        ("The Roads and Harbours Commission met.", "Roads and Harbours Commission"),
        ("Shares in Tarrow & Webb fell 3%.", "Tarrow & Webb"),
        ("It was sold to Lanxi Glass Co., Ltd. in 2016.", "Lanxi Glass Co., Ltd."),
        ("They backed the Ostrian People's Party in 2012.", "Ostrian People's Party"),
        ("The talks were led by Minister of Finance Karl Brenner.", "Karl Brenner"),
        ("Leaders of the G20 met in 2016.", "G20"),
    ],
)
def test_a_name_in_the_news_is_entered_whole(sentence, name):
    assert name in read(sentence)


def test_two_people_side_by_side_stay_two():
    assert read("The prize went to Karl Brenner and Maria Olsen in 2019.").keys() == {
        "Karl Brenner",
        "Maria Olsen",
    }


def test_in_a_story_no_longer_name_swallows_a_character():
    found = read(
        "She told Kitty that she had seen Lydia, and Kitty said that she did not believe her.",
        "Poor Kitty! She wrote to Lydia, and he gave her letter to Kitty and Lydia.",
    )
    assert found.keys() == {"Kitty", "Lydia"}


def test_neighbours_stand_in_the_same_sentence_or_the_next():
    found = read("She flew to Georgia. It rained in Atlanta. It was dry. Then she saw Paris.")
    assert (found["Georgia"].neighbours, found["Paris"].neighbours) == (("Atlanta",), ())


def test_a_name_has_no_neighbour_in_another_document():
    found = read_manuscript([["She flew to Georgia."], ["It rained in Atlanta."]], chosen_models())
    assert [name.neighbours for name in found] == [(), ()]


def test_an_alias_that_the_text_announces_is_the_same_person():
    found = read(
        "Ned Kemp, otherwise the Ferret, came in, and he sat down. Ned Kemp said that he was cold.",
        '"I am tired," said the Ferret. "So am I," said Mr. Grey. "You too?" asked the Ferret.',
    )
    assert (found["Ferret"].entity, found["Grey"].entity) == ("Ned Kemp", "Grey")


@pytest.mark.parametrize(("sister", "entity"), [("Agnes", "Hermione"), ("Hermia", "Hermy")])
def test_a_pet_name_goes_to_the_only_name_that_begins_like_it(sister, entity):
    lines = [f"Then {name} said that she was cold." for name in ("Hermione", sister)] * 3
    found = read(*lines, '"Come in, Hermy," said he.', '"Sit down, Hermy, and rest."')
    assert found["Hermy"].entity == entity


WORDS = ["Mr.", "Miss", "Ann", "Ann's", "Lee", "of", "the", "de", "Hall", "LV", "June", "Jr.", "_"]

MARKS = [",", ".", '"', "(", ")", "&", "-", "×", "2016", "Ж", "and", "Co."]


@settings(derandomize=True, max_examples=150, deadline=None)
@given(st.lists(st.sampled_from([*WORDS, "said", "Lizzy", "Elizabeth", *MARKS]), min_size=1))
def test_any_text_gives_names_that_lead_to_names(words):
    found = read(" ".join(words))
    assert all(name.count > 0 and name.entity in (None, *found) for name in found.values())
