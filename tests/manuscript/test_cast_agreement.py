"""What the cast adds to the answers that it is handed, whichever those are."""

from dataclasses import replace

from termmine.answers import Candidate, Evidence, GuessPart
from termmine.manuscript.cast.spelling import KnownForms, spell_cast
from termmine.manuscript.reading import ManuscriptName, Use


def name(text, kind="person", count=1, **details):
    return ManuscriptName(text, kind, {0: Use(count, ())}, **details)


def guesses(*forms):
    return [Candidate(form, 0.4, "generated") for form in forms]


def attested(form):
    return [Candidate(form, 0.9, "attested", (Evidence("https://pages.test/", form),))]


def spelt(*rows, region=None):
    """Each row is a name and what is known of it. A list is its answer."""
    known = {n.text: k if isinstance(k, KnownForms) else KnownForms(k) for n, k in rows}
    cast = spell_cast([each for each, _ in rows], known, region)
    return [(cast.get(text) or forms.own[0]).text for text, forms in known.items()]


def test_a_word_follows_the_translation_then_an_attested_full_name_then_its_own_answer():
    word, full = name("Tarrow"), name("Ann Tarrow")
    translated = KnownForms(attested("泰罗"), translated=attested("泰罗"))
    assert spelt((word, translated), (full, attested("安·塔罗"))) == ["泰罗", "安·泰罗"]
    assert spelt((word, attested("泰罗")), (full, attested("安·塔罗"))) == ["塔罗", "安·塔罗"]
    assert spelt((word, guesses("泰罗")), (full, guesses("安·塔罗"))) == ["泰罗", "安·泰罗"]


def test_a_guessed_word_takes_the_form_that_its_answers_together_favour():
    word = (name("Tarrow"), guesses("泰罗", "塔罗"))
    assert spelt(word, (name("Ann Tarrow"), guesses("安·塔罗"))) == ["塔罗", "安·塔罗"]
    # One answer's lesser forms do not outvote its first.
    assert spelt((name("Ann Tarrow"), guesses("安·泰罗", "安·塔罗", "昂·塔罗"))) == ["安·泰罗"]


def test_a_word_that_never_stands_alone_is_spelt_one_way():
    rare, usual = name("Ann Tarrow"), name("Jane Tarrow", count=5)
    forms = spelt((rare, guesses("安·泰罗")), (usual, guesses("简·塔罗")))
    assert forms == ["安·塔罗", "简·塔罗"]


def test_only_in_a_story_does_a_usual_spelling_give_way():
    ross = (name("Ross", count=2), guesses("罗斯"))
    usual = replace(*guesses("罗斯"), parts=(GuessPart("Rose", "罗斯", "convention"),))
    forms = [usual, *guesses("罗兹")]
    assert spelt(ross, (name("Rose"), forms)) == ["罗斯", "罗斯"]
    assert spelt(ross, (name("Rose", in_a_story=True), forms)) == ["罗斯", "罗兹"]


def test_people_are_spelt_apart_where_there_is_another_guess():
    first, second = (name("Tarrow", count=2), guesses("塔罗")), name("Tarro")
    assert spelt(first, (second, guesses("塔罗", "塔洛"))) == ["塔罗", "塔洛"]
    assert spelt(first, (second, guesses("塔罗"))) == ["塔罗", "塔罗"]
    same_bearer = replace(second, entity="Tarrow")
    assert spelt(first, (same_bearer, guesses("塔罗", "塔洛"))) == ["塔罗", "塔罗"]


def test_a_guess_gives_way_to_a_form_with_evidence_however_much_it_is_used():
    guessed = (name("Tarrow", count=9), guesses("塔罗", "泰罗"))
    assert spelt(guessed, (name("Tarro"), attested("塔罗"))) == ["泰罗", "塔罗"]


def test_an_earlier_guess_stands_until_there_is_evidence():
    word, earlier = name("Tarrow"), guesses("泰罗")
    assert spelt((word, KnownForms(guesses("塔罗"), earlier=earlier))) == ["泰罗"]
    assert spelt((word, KnownForms(attested("塔罗"), earlier=earlier))) == ["塔罗"]


def test_a_full_name_gains_a_given_name_that_the_work_uses_alone():
    full = (name("Ilse da Tarro"), attested("达·塔罗"))
    assert spelt(full) == ["达·塔罗"]
    assert spelt(full, (name("Ilse"), guesses("伊尔丝"))) == ["伊尔丝·达·塔罗", "伊尔丝"]
    whole = (name("Ann da Tarro"), attested("安·达塔罗"))
    assert spelt(whole, (name("Ann"), guesses("安"))) == ["安·达塔罗", "安"]


def test_a_country_and_a_man_keep_their_own_forms():
    country, man = name("Jordan", "place", 9), name("Ilse Jordan")
    forms = spelt((country, attested("约旦")), (man, guesses("伊尔丝·乔丹")))
    assert forms == ["约旦", "伊尔丝·乔丹"]


def test_families_estates_and_landmarks_are_written_from_their_names():
    parts = (
        GuessPart("Ludgate", "盧德蓋特", "sound"),
        GuessPart("Circus", "馬戲團", "translation"),
    )
    forms = spelt(
        (name("Tarrow"), guesses("塔羅")),
        (name("Tarrows", family="Tarrow"), guesses("塔羅斯")),
        (name("Tarrow Park", "place"), guesses("泰羅公園")),
        (name("Ludgate Circus", "place"), [replace(*guesses("盧德蓋特馬戲團"), parts=parts)]),
        region="tw",
    )
    assert forms == ["塔羅", "塔羅一家", "塔羅莊園", "盧德蓋特廣場"]
