"""What a few sentences show of one name in them, for a look-up that has no whole manuscript."""

from dataclasses import replace

from termmine.lang.names import name_key
from termmine.manuscript.reading import read_manuscript
from termmine.models.folder import Models
from termmine.question import Question


def with_what_they_show(question: Question, models: Models) -> Question:
    """The question, with the kind, gender and neighbours from its sentences where it has none."""
    names = read_manuscript([question.sentences.splitlines()], models)
    own = [name for name in names if name_key(name.text) == name_key(question.bare_name)]
    question = replace(
        question, neighbours=question.neighbours or tuple(n.text for n in names if n not in own)
    )
    for name in own:
        kind = question.kind or name.kind_to_ask
        return replace(question, kind=kind, gender=question.gender or name.gender_to_ask)
    return question
