"""Find the puzzle in a line that may also hold its name, its rating or its solution."""

import re
from math import isqrt

from qcsp.core.errors import shorten
from qcsp.problems.reading.source import Source
from qcsp.problems.sudoku.board import BOXES, JIGSAW, is_region_map
from qcsp.problems.sudoku.symbols import allowed

PUZZLE_LENGTHS = {size * size: size for size in BOXES}
"""The size of the board, by its cells."""

_LONG_WORD = re.compile(r"""[^\s,;:"'|]{12,}""")
_COMPACT = re.compile(r"[0-9A-G._*-]+", re.IGNORECASE)
_MARK = re.compile(r"[._*?xX-]")
_DATE = re.compile(r"[12][0-9]{3}[-._][01][0-9][-._][0-3][0-9]|[0-3][0-9][-.][01][0-9][-.]20")
_PIECE = re.compile(r"(?<![^\s,;:])(?=\S*[1-9])(?:[1-9]*[._*x]){3}[1-9._*x]*(?![^\s,;])")
_SOLUTION = re.compile(r"solution|answer|solved", re.IGNORECASE)


class PuzzleLines:
    """The puzzles that stand in one word each, by line."""

    def __init__(self, source: Source, lines: list[tuple[int, str]]) -> None:
        self._source = source
        self.puzzles: dict[int, str] = {}
        paired = False
        lone_solutions = []
        for number, line in lines:
            line = line.partition("#")[0].strip()
            words = [word for word in _LONG_WORD.findall(line) if is_puzzle_like(word)]
            if len(words) > 1 and any(map(is_region_map, words)):
                raise source.error(number, JIGSAW)
            if not words:
                paired |= not self.puzzles and "," in line and bool(_SOLUTION.search(line))
                continue
            puzzle = self.puzzles[number] = self._choose(number, words)
            source.use(number, [puzzle])
            if len(line) > len(puzzle) + 2 or line[0] in ",;":
                paired |= len(words) > 1
                if len(words) == 1 and not _blanks(puzzle):
                    lone_solutions.append((number, line[0] in ",;"))
        for number, after_a_gap in lone_solutions:
            if paired or after_a_gap:
                raise source.error(number, "this line has a solution, but no puzzle beside it")

    def _choose(self, number: int, words: list[str]) -> str:
        """A puzzle of the wrong length is chosen too, so that it gets its error."""
        if len(words) == 1:
            return words[0]
        # Shorter words are names.
        length = max(map(_nearest_length, words))
        words = [word for word in words if _nearest_length(word) == length]
        unsolved = [word for word in words if _blanks(word)]
        whole = [word for word in unsolved if len(word) == length]
        if len(whole) > 1:
            raise self._source.error(number, "two puzzles on one line; put each on its own")
        return (whole or unsolved or sorted(words, key=lambda word: "0" not in word))[0]

    def check_title(self, number: int, line: str) -> None:
        """Among puzzle lines, a piece of a puzzle is no title."""
        if self.puzzles and (piece := _PIECE.search(line)):
            raise self._source.error(number, f"{shorten(piece[0])!r} is too short for a puzzle")


def is_puzzle_like(word: str) -> bool:
    """Whether it is a whole puzzle, or one with a few cells wrong, missing or extra."""
    if len(word) in PUZZLE_LENGTHS and _COMPACT.fullmatch(word):
        return bool(word.strip("-"))
    length = _nearest_length(word)
    if len(word) < 60 and (not re.search("[1-9]", word) or _DATE.search(word)):
        return False
    symbols = allowed(PUZZLE_LENGTHS[length])
    known = sum(cell in symbols for cell in word.upper())
    near = 4 * abs(len(word) - length) <= length or len(word) > 40
    return near and known >= 0.85 * len(word) and any(map(str.isalnum, word))


def _nearest_length(word: str) -> int:
    if len(word) in PUZZLE_LENGTHS:
        return len(word)
    return min(PUZZLE_LENGTHS, key=lambda length: abs(length - len(word)) / length)


def _blanks(word: str) -> bool:
    """A solution that counts from 0 has as many zeros, and as many symbols, as rows."""
    size = isqrt(len(word))
    if _MARK.search(word.replace("X", "") if size == 25 else word):
        return True
    return "0" in word and not word.count("0") == len(set(word)) == size
