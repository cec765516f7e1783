"""Phonetisaurus, trained on the same pairs as TermMine's models. Needs the `bench` extra."""

from collections import defaultdict

import phonetisaurus
from processes import run, write_list

from termmine.lang.names import letters_of
from termmine.training.names.pairs import training_pairs


def run_peer(data, work, names):
    """Ten guesses for each name, and what the whole command cost."""
    model = work / "phonetisaurus.fst"
    if not model.exists():
        lexicon = defaultdict(list)
        for word, form in sorted({(pair.word, pair.form) for pair in training_pairs(data)}):
            lexicon[word].append(list(form))
        phonetisaurus.train(lexicon, model)
    words = write_list(work / "words.txt", dict.fromkeys(map(letters_of, names)))
    # This is what phonetisaurus-apply runs. Called directly, its CPU time is counted.
    command = ["phonetisaurus-g2pfst", f"--model={model}", f"--wordlist={words}", "--nbest=10"]
    cost = run(*command, env=phonetisaurus.guess_environment())
    guesses = defaultdict(list)
    for word, _, *characters in map(str.split, filter(str.strip, cost.output.splitlines())):
        guesses[word].append("".join(characters))
    return [guesses[letters_of(name)] for name in names], cost
