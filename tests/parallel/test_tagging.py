import pytest
from hypothesis import given
from hypothesis import strategies as st

from shipped import MODELS
from termmine.manuscript.tagging import tag_names


def names(*sentences):
    return [mention.text for mention in tag_names(sentences, MODELS.vocabulary)[0]]


@pytest.mark.parametrize(
    ("sentence", "expected"),
    [
        ("Ann met Anna in New York on Monday.", ["Ann", "Anna", "New York"]),
        ("Although Ashley's boat sank, I'm told she swam.", ["Ashley"]),
        ("Mr Magoo and Dr. J. Watson waved.", ["Magoo", "J. Watson"]),
        ("We wrote to Johannes van den Bosch.", ["Johannes van den Bosch"]),
        ("They thanked Łukasz, Muñoz and O'Hagan.", ["Łukasz", "Muñoz", "O'Hagan"]),
        ("French Prime Minister Jean Castex spoke.", ["French", "Jean Castex"]),
        ("She met Secretary of State Colin Powell.", ["Colin Powell"]),
        ("He read Stephen King on Prince Edward Island.", ["Stephen King", "Prince Edward Island"]),
        ("Ships left the Gulf of Mexico under Henry I.", ["Gulf of Mexico", "Henry I"]),
        ("So I told Henry I would come.", ["Henry"]),
        ("Bill Clinton flew home.", ["Bill Clinton"]),
        ("Shepherd Gabriel Oak smiled.", ["Gabriel Oak"]),
        ("A London-based, anti-Putin group met Ban Ki-moon.", ["London", "Putin", "Ban Ki-moon"]),
        ("Storm Closes Schools Across Tasmania", ["Tasmania"]),
        ("ASHLEY RETURNS TO DUBLIN", ["Ashley", "Dublin"]),
        ('He shouted, "Run! Nobody is safe."', []),
        ("See https://example.org/Ashley or write to Ashley@example.org.", []),
        ("Chapter Twenty-One", []),
        ("The President left in May.", []),
    ],
)
def test_names_in_one_sentence(sentence, expected):
    assert names(sentence) == expected


def test_the_rest_of_the_document_settles_a_first_word():
    assert names("Rose laughed.") == []
    assert names("Rose laughed.", "We all looked at Rose.") == ["Rose"]


def test_a_month_is_a_name_only_where_someone_bears_it():
    introduction = "They elected Theresa May."
    assert names("Then May resigned.", introduction) == ["May"]
    assert names("She resigned in May.", introduction) == []


def test_capitals_take_the_spelling_that_the_document_uses():
    assert names("MCALLISTER WINS", "It was McAllister.") == ["McAllister"]


def test_ordinary_words_are_marked():
    (mentions,) = tag_names(["The Committee heard Mr Baker and Kowalski."], MODELS.vocabulary)
    assert [(m.text, m.ordinary) for m in mentions] == [
        ("Committee", True),
        ("Baker", False),
        ("Kowalski", False),
    ]


PIECES = ["Ann", "van", "of", "the", "Mr.", "King", "I", "'s", "-", "U.S.", "Bay", "阿", "É", "\n"]


@given(st.lists(st.sampled_from([*PIECES, " ", " ", " "]) | st.text(max_size=3)).map("".join))
def test_mentions_are_ordered_and_lie_in_the_sentence(sentence):
    end = 0
    for mention in tag_names([sentence], MODELS.vocabulary)[0]:
        assert end <= mention.start < mention.end <= len(sentence)
        assert mention.text[0].lower() == sentence[mention.start].lower()
        end = mention.end
