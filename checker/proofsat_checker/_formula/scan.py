"""Splits DIMACS text into literals, which it keeps, and other words, which it hands to the caller.

The scanner knows white space, line ends, comments and integers, and nothing of headers or of any
dialect. It holds one chunk at a time, and of the chunk before only the start of a split token. A
token is cut off at 64 bytes, so an endless one is handed over, and refused, at once.
"""

from io import BytesIO

import cython
from cython import cclass, cfunc, exceptval, final, inline, nogil

if not cython.compiled:
    from collections.abc import Iterator

    from .._base.arrays import Bytes, Ints, Longs
    from .._base.kinds import Flag, Int, Long, Text, Void
    from .._base.text import is_space
    from .packed import fits_literal


@cfunc
@inline
@nogil
@exceptval(check=False)
def is_line_end(byte: Int) -> Flag:
    return byte == ord("\n") or byte == ord("\r")


@cfunc
@inline
@nogil
@exceptval(check=False)
def token_limit(start: Long, size: Long) -> Long:
    return min(start + 64, size)


@final
@cclass
class Scanner:
    """A cursor over chunks of text, none of them empty."""

    chunks: Iterator[bytes]
    exhausted: Flag
    chunk: bytes
    text: Text  # the contents of `chunk`
    size: Long
    cursor: Long
    after_return: Long  # the place after the last CR, where an LF starts no further line
    line_number: Long
    token_line: Long  # the line of the last literal or word
    in_comment: Flag
    recent: Ints  # the literals that are not yet in `output`
    output: BytesIO
    clauses: Long  # the zeros so far
    clause_size: Long  # the literals since the last zero
    notes_lines: Flag
    first_lines: Longs  # by clause, if they are noted
    last_lines: Longs  # likewise, those of the zeros
    comment_limit: Long  # how many bytes of each comment are noted
    comment_size: Long  # how many were, of the comment in hand
    comments: Bytes

    def __init__(self, chunks: Iterator[bytes]) -> None:
        self.chunks = chunks
        self.exhausted = False
        self.chunk = b""
        self.text = self.chunk
        self.size = 0
        self.cursor = 0
        self.after_return = -1
        self.line_number = 1
        self.token_line = 0
        self.in_comment = False
        self.recent = Ints()
        self.output = BytesIO()
        self.clauses = 0
        self.clause_size = 0
        self.notes_lines = False
        self.first_lines = Longs()
        self.last_lines = Longs()
        self.comment_limit = 0
        self.comment_size = 0
        self.comments = Bytes()

    def note_lines(self) -> None:
        """From now on, note the line on which each clause starts, and that on which it ends."""
        self.notes_lines = True

    def note_comments(self, limit: int) -> None:
        """From now on, note the first `limit` bytes of each comment."""
        self.comment_limit = limit

    def clause_lines(self) -> bytes:
        """The noted lines, as int64."""
        return self.first_lines.packed()

    def zero_lines(self) -> bytes:
        return self.last_lines.packed()

    def take_comments(self) -> bytes:
        """What was noted since the last call. An LF ends each comment, and only one that has a
        line to itself starts with its `c`.
        """
        noted = self.comments.packed()
        self.comments.size = 0
        return noted

    def line(self) -> int:
        """The 1-based line that the cursor is on."""
        return self.line_number

    def last_token_line(self) -> int:
        return self.token_line

    def clause_count(self) -> int:
        return self.clauses

    def inside_clause(self) -> bool:
        return self.clause_size > 0

    def literals(self) -> BytesIO:
        """Every literal and zero so far, packed, in a buffer that grows in place."""
        self.output.write(self.recent.packed())
        self.recent.size = 0
        return self.output

    def unread(self) -> bytes:
        """What is left of the chunk in hand, as text for another scanner to start on."""
        return (b"c" if self.in_comment else b" ") + self.chunk[self.cursor :]

    def next_word(self) -> bytes:
        """Keep literals up to the next token that is not one, and return it; b"" at the end."""
        while True:
            with nogil:
                self.keep_literals()
            if self.at_whole_token():
                if word := self.take_word():
                    return word
            elif not self.refill():
                return b""

    def next_field(self) -> bytes:
        """The next token of this line, even if it is a number.

        It is b"" at a comment or the end of the line. Go on with `next_word` after that.
        """
        while True:
            while self.cursor < self.size:
                if is_line_end(self.text[self.cursor]):
                    return b""
                if not is_space(self.text[self.cursor]):
                    break
                self.cursor += 1
            if self.at_whole_token():
                return self.take_word()
            if not self.refill():
                return b""

    @cfunc
    def refill(self) -> Flag:
        """Drop what is before the cursor and add a chunk. One last LF ends the last token."""
        if self.exhausted:
            return False
        self.literals()
        following = next(self.chunks, b"")
        self.exhausted = not following
        self.chunk = self.chunk[self.cursor :] + (following or b"\n")
        self.text = self.chunk
        self.size = len(self.chunk)
        self.after_return -= self.cursor
        self.cursor = 0
        return True

    @cfunc
    def token_end(self) -> Long:
        end = self.cursor
        while end < token_limit(self.cursor, self.size) and not is_space(self.text[end]):
            end += 1
        return end

    @cfunc
    def at_whole_token(self) -> Flag:
        """Whether the cursor is at a token that the next chunk cannot add to."""
        return self.token_end() < self.size

    @cfunc
    def take_word(self) -> bytes:
        """Pass the token at the cursor. A lone `c` opens a comment, and gives b""."""
        end = self.token_end()
        word = self.chunk[self.cursor : end]
        self.cursor = end
        if word in (b"c", b"C"):
            self.in_comment = True
            return b""
        self.token_line = self.line_number
        return word

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def keep_literals(self) -> Void:
        """Go to the end of the chunk, or to the start of a token that is not a whole literal."""
        text = self.text
        at: Long = self.skip_comment(self.cursor) if self.in_comment else self.cursor
        while at < self.size:
            byte: Int = text[at]
            if is_space(byte):
                at += 1
                if is_line_end(byte):
                    self.end_line(byte, at)
            elif (byte == ord("c") or byte == ord("C")) and self.token_line != self.line_number:
                at = self.skip_comment(at)
            else:
                end = self.keep_literal(at)
                if end == at:
                    break
                at = end
        self.cursor = at

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def keep_literal(self, start: Long) -> Long:
        """Return the end of the literal or zero at `start`, or `start` if there is none."""
        text = self.text
        limit = token_limit(start, self.size)
        negative: Flag = text[start] == ord("-")
        has_sign: Flag = negative | (text[start] == ord("+"))
        at: Long = start + has_sign
        value: Long = 0
        while at < limit and ord("0") <= text[at] <= ord("9") and fits_literal(value):
            value = 10 * value + (text[at] - ord("0"))
            at += 1
        if at == limit or not is_space(text[at]) or not fits_literal(value):
            return start
        if value == 0 and has_sign:
            return start
        if self.notes_lines:
            if self.clause_size == 0:
                self.first_lines.push(self.line_number)
            if value == 0:
                self.last_lines.push(self.line_number)
        if value != 0:
            self.clause_size += 1
        else:
            self.clauses += 1
            self.clause_size = 0
        self.recent.push(-value if negative else value)
        self.token_line = self.line_number
        return at

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def end_line(self, byte: Int, after: Long) -> Void:
        if byte == ord("\r"):
            self.line_number += 1
            self.after_return = after
        elif self.after_return != after - 1:
            self.line_number += 1

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def skip_comment(self, start: Long) -> Long:
        at: Long = start
        while at < self.size and not is_line_end(self.text[at]):
            at += 1
        self.in_comment = at == self.size
        if self.comment_limit:
            self.note_comment(start, at)
        return at

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def note_comment(self, start: Long, end: Long) -> Void:
        for i in range(start, min(end, start + self.comment_limit - self.comment_size)):
            self.comments.push((self.text[i] ^ 128) - 128)  # as a signed byte
            self.comment_size += 1
        if not self.in_comment:
            self.comments.push(ord("\n"))
            self.comment_size = 0
