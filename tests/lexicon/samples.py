"""Answers for the lexicon's tests."""

from termmine.answers import Answer, Candidate, Evidence, Failure, Step


def found(name, form, probability=0.9, *, snippet=None, region=None, queries=1):
    evidence = Evidence("https://pages.test/1", snippet or f"{form}（{name}）", "index")
    candidate = Candidate(form, probability, "attested", (evidence,), region=region, sites=1)
    return Answer(name, "found", (candidate,), (Step("index", name, "plain", 1),) * queries)


def guessed(name, form):
    return Answer(name, "not_found", (Candidate(form, 0.4, "generated"),))


def failed(name):
    return Answer(name, "error", failures=(Failure("wiki", "HTTP 503"),))
