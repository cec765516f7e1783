"""What a harvest tells the look-up of each name in a manuscript."""

from termmine import Finder, harvest


def test_a_name_is_asked_with_its_kind_gender_sentences_and_neighbours(
    fixtures, tmp_path, monkeypatch
):
    asked, find = {}, Finder.find

    async def listen(self, name, **hints):
        asked[name] = hints
        return await find(self, name, **hints)

    monkeypatch.setattr(Finder, "find", listen)
    harvest(fixtures / "story" / "the-salt-road.txt", tmp_path / "names.db", offline=True)
    told = {name: (hints["kind"], hints["gender"]) for name, hints in asked.items()}
    assert told["Elizabeth"] == told["Elizabeth Tarrow"] == ("person", "female")
    assert (told["Reed"], told["Bath"]) == (("person", None), ("place", None))
    sentences = asked["Reed"]["context"].split("\n")
    assert len(sentences) > 1
    assert all("Reed" in each for each in sentences)
    assert "Lizzy" in asked["Reed"]["neighbours"]
