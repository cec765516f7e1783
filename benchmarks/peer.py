"""Phonetisaurus, trained on the same pairs as TermMine's models. Needs the `bench` extra."""

import tempfile
from collections import defaultdict
from pathlib import Path

import phonetisaurus
from processes import run

from termmine.lang.names import letters_of
from termmine.training.names.pairs import training_pairs

#: Keeps the peer's model, which takes about four minutes to train, between runs.
WORK = Path(tempfile.gettempdir()) / "termmine-peer"


def write_list(path, lines):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("".join(f"{line}\n" for line in lines), "utf-8")
    return path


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
