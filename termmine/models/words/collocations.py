"""Which forms go together as a name, by an encyclopedia's titles: 皇家邮政, but no 皇家邮报.

It is a log-frequency Bloom filter. It holds no text, and about one answer in a hundred is too high.
"""

from functools import lru_cache
from hashlib import blake2b

from termmine.parameters.arrays import Parameters

LEVELS, HASHES = 6, 6


class Collocations:
    """A text's `level` is 0 if it is no title, and 1 more for each threefold use in titles."""

    def __init__(self, stored: Parameters) -> None:
        self._bits = stored["bits"].tobytes()
        self.level = lru_cache(maxsize=65_536)(self._level)

    def _level(self, text: str) -> int:
        bits, size = self._bits, 8 * len(self._bits)
        for level in range(LEVELS):
            place, step = hashes_of(text, level)
            for _ in range(HASHES):
                place = (place + step) % size
                if not bits[place >> 3] >> (place & 7) & 1:
                    return level
        return LEVELS


def hashes_of(text: str, level: int) -> tuple[int, int]:
    digest = blake2b(f"{level}{text}".encode(errors="replace"), digest_size=8).digest()
    return divmod(int.from_bytes(digest), 1 << 32)
