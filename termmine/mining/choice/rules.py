"""The matters of policy that no data may outvote. Each strikes options out before the choice."""

from collections.abc import Sequence

from termmine.mining.choice.options import Option
from termmine.mining.search.state import SearchState


def no_insults(options: Sequence[Option], state: SearchState) -> list[Option]:
    """An insult is never offered as a name, however often it is used: 美帝 for America."""
    insults = set() if state.question.is_term else state.insults()
    return [option for option in options if option.key not in insults]


def as_the_user_means(options: Sequence[Option], _: SearchState) -> list[Option]:
    """If some evidence fits the user's words for what is meant, other forms are not offered."""
    meant = [option for option in options if any(each.fits_the_hint for each in option.support)]
    return meant or list(options)


RULES = (no_insults, as_the_user_means)
