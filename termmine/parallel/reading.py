"""From a user's bitext or pair of documents to aligned segments."""

import logging
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import accumulate
from pathlib import Path

from termmine.errors import InputError
from termmine.formats.bitexts.reading import read_bitext
from termmine.formats.bitexts.segments import Segment, language_of
from termmine.formats.documents.paragraphs import paragraphs_in
from termmine.formats.documents.plain_text import paragraphs_of
from termmine.formats.files import UserFile
from termmine.formats.reading import report
from termmine.formats.tables.columns import ReadOptions
from termmine.lang.regions import Region
from termmine.lang.scripts import suits
from termmine.lang.sentences import split_chinese, split_english
from termmine.models.folder import Models
from termmine.parallel.overlap import ordinary_words, rendered_words
from termmine.parallel.sentence_alignment import align_sentences

#: In characters. Each name is tried against the whole of its sentence, so cost grows as a square.
MAX_SENTENCE = 5000

#: A segment with more English characters than this is aligned by sentence.
_PARAGRAPH = 600
#: Translations render a share of their words that unrelated text does not come near.
_MIN_RENDERED = 0.25
#: What the aligner gains on unrelated text, when it may pick a few sentences out of many.
_PICKING = 0.12
_MIN_WORDS_TO_JUDGE = 25
_SAMPLE = 300

_log = logging.getLogger(__name__)


def read_translation(
    paths: Sequence[Path],
    models: Models,
    options: ReadOptions | None = None,
    region: Region | None = None,
) -> list[Segment]:
    """One path is a bitext, and two are an English document and its Chinese translation."""
    if len(paths) not in (1, 2):
        raise InputError("give one bitext, or an English document and its Chinese translation")
    options = options or ReadOptions()
    files = [UserFile.read(path, options.encoding) for path in paths]
    if len(files) == 1:
        segments, unused = _read_one_file(files[0], options, region, models)
    else:
        english, chinese = list(_placed(files[0])), paragraphs_in(files[1])
        segments, unused = _aligned(english, chinese, paths, models)
    source = " and ".join(map(str, paths))
    check_lengths(segments, source)
    if not segments or _rendered_share(segments, models) < _MIN_RENDERED + _PICKING * unused:
        raise InputError(
            f"{source}: the two sides do not seem to be translations of each other"
            + ("; check that no row has slipped" if len(paths) == 1 else "")
        )
    if region and not suits("".join(each.chinese for each in segments[:_SAMPLE]), region):
        _log.warning("%s: the Chinese is not in the script of --region %s", paths[-1], region)
    return segments


def check_lengths(segments: Sequence[Segment], source: str) -> None:
    for segment in segments:
        if max(len(segment.english), len(segment.chinese)) > MAX_SENTENCE:
            raise InputError(
                f"{source}, at {segment.id}: a sentence is over the limit of {MAX_SENTENCE}"
                " characters; check its punctuation"
            )


def _read_one_file(
    file: UserFile, options: ReadOptions, region: Region | None, models: Models
) -> tuple[list[Segment], float]:
    path, bitext = file.path, read_bitext(file, options, region)
    if bitext.english:
        return _aligned(bitext.english, bitext.chinese, (path, path), models)
    rows = [row for row in bitext.segments if row.english and row.chinese]
    if not rows:
        raise InputError(f"{path} has no translated text")
    sides = [row.english for row in rows], [row.chinese for row in rows]
    _check_languages(*sides, f"the English side of {path}", f"the Chinese side of {path}")
    halves = [r.english or r.chinese for r in bitext.segments if bool(r.english) != bool(r.chinese)]
    report(path, "skipped segments with one side only", halves)
    return [each for row in rows for each in _by_sentence(row, models)], 0.0


def align_paragraphs(
    english: Sequence[tuple[str, str]], chinese: Sequence[str], models: Models
) -> list[Segment]:
    """A segment for each English sentence that has a translation. `english` is (id, text)."""
    sentences = [(place, each) for place, text in english for each in split_english(text)]
    translated = [each for text in chinese for each in split_chinese(text)]
    return [
        Segment(*sentences[row], "".join(translated[columns.start : columns.stop]))
        for rows, columns in align_sentences([text for _, text in sentences], translated, models)
        for row in rows
        if columns
    ]


def _by_sentence(segment: Segment, models: Models) -> list[Segment]:
    if len(segment.english) <= _PARAGRAPH:
        return [segment]
    return align_paragraphs([(segment.id, segment.english)], [segment.chinese], models) or [segment]


def _aligned(
    english: Sequence[tuple[str, str]],
    chinese: Sequence[str],
    paths: Sequence[Path],
    models: Models,
) -> tuple[list[Segment], float]:
    """The segments, and the share of the longer document that found no partner."""
    for path, paragraphs in zip(paths, (english, chinese), strict=True):
        if not paragraphs:
            raise InputError(f"{path} has no text")
    _check_languages([text for _, text in english], chinese, paths[0], paths[1])
    segments = align_paragraphs(english, chinese, models)
    used = min(
        sum(len(segment.english) for segment in segments) / sum(len(text) for _, text in english),
        sum(len(segment.chinese) for segment in segments) / sum(map(len, chinese)),
    )
    return segments, max(1 - used, 0)


def _placed(file: UserFile) -> Iterator[tuple[str, str]]:
    """Plain text's sentences with their line numbers, or other formats' numbered paragraphs."""
    if file.format not in ("text", "table"):
        yield from ((str(number), text) for number, text in enumerate(paragraphs_in(file), 1))
        return
    text = file.text
    # Unwrapping changes only spaces and soft hyphens, so the other characters give the line.
    line_ends = list(accumulate(map(_ink, text.split("\n"))))
    read = 0
    for paragraph in paragraphs_of(text):
        for sentence in split_english(paragraph):
            yield str(bisect_right(line_ends, read) + 1), sentence
            read += _ink(sentence)


def _ink(text: str) -> int:
    return sum(map(len, text.split())) - text.count("\u00ad")


def _check_languages(
    english: Sequence[str], chinese: Sequence[str], english_name: object, chinese_name: object
) -> None:
    found = language_of(english), language_of(chinese)
    if found == ("Chinese", "English"):
        raise InputError(
            f"the languages are swapped: {english_name} is in Chinese and {chinese_name} in English"
        )
    if found[0] != "English":
        raise InputError(f"{english_name} is not in English")
    if found[1] != "Chinese":
        raise InputError(f"{chinese_name} is not in Chinese")


def _rendered_share(segments: Sequence[Segment], models: Models) -> float:
    """Of the English words that are not names, in a sample. Too few to judge by count as all."""
    sample = segments[:: len(segments) // _SAMPLE + 1]
    words = [ordinary_words(segment.english) for segment in sample]
    total = sum(map(len, words))
    if total < _MIN_WORDS_TO_JUDGE:
        return 1.0
    rendered = rendered_words([s.chinese for s in sample], frozenset().union(*words), models)
    return sum(len(own & found) for own, found in zip(words, rendered, strict=True)) / total
