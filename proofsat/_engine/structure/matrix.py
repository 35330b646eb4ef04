"""XOR equations as rows of bits, kept in the form that shows all that they imply.

Each row has a *basic* column, which no other row has. When that gets a value, the row takes an open
column instead and is added to the rows that have it (Han and Jiang, 2012). So a row whose only open
column is its basic one implies it, and no sum of rows implies anything else. The rows are always
equivalent to the given ones, so backtracking has nothing to undo.

Column 0 is the constant true, and a row says that an even number of its columns are true.
"""

import cython
from cython import cclass, cfunc, declare, exceptval, final, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Ints, Longs
    from proofsat_checker._base.kinds import Flag, Long, Void

    from ..state.kinds import lowest_bit
    from ..state.literals import positive, var_of
    from ..state.trail import Trail


WORD_BITS = declare(Long, 63)  # so that no word is negative


@final
@cclass
class Matrix:
    variables: Ints  # by column
    width: Long  # words in a row
    words: Longs
    basics: Ints  # by row
    open: Longs  # the columns without a value, as a row
    true: Longs

    def __init__(self, rows: Ints, variable_count: Long) -> None:
        """Each row ends in 0, and an odd number of its literals is true. They are independent."""
        self.variables, self.basics, columns = Ints(), Ints(), Ints()
        self.variables.push(0)
        columns.resize(variable_count + 1, 0)
        for i in range(rows.size):
            if rows.at[i] == 0:
                self.basics.push(0)
            elif columns.at[var_of(rows.at[i])] == 0:
                columns.at[var_of(rows.at[i])] = self.variables.size
                self.variables.push(var_of(rows.at[i]))
        self.width = 1 + (self.variables.size - 1) // WORD_BITS
        self.words, self.open, self.true = Longs(), Longs(), Longs()
        self.words.resize(self.basics.size * self.width, 0)
        self.open.resize(self.width, 0)
        self.true.resize(self.width, 0)
        start: Long = 0
        for i in range(rows.size):
            column = columns.at[var_of(rows.at[i])]
            place = start + column // WORD_BITS
            self.words.at[place] = self.words.at[place] ^ bit_of(column)
            self.words.at[start] = self.words.at[start] ^ rows.at[i] & 1
            start += self.width if rows.at[i] == 0 else 0

    @cfunc
    @nogil
    @exceptval(check=False)
    def read_values(self, trail: Trail) -> Void:
        variables = self.variables.at
        for word in range(self.width):
            open_bits: Long = 0
            true_bits: Long = 0
            first = word * WORD_BITS
            for column in range(min(first + WORD_BITS, self.variables.size) - 1, first - 1, -1):
                value = trail.value(positive(variables[column]))
                open_bits = 2 * open_bits + (value == 0)
                true_bits = 2 * true_bits + (value > 0)
            self.open.at[word] = open_bits
            self.true.at[word] = true_bits
        self.open.at[0] = self.open.at[0] & ~1
        self.true.at[0] = self.true.at[0] | 1

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def is_open(self, column: Long) -> Flag:
        return self.open.at[column // WORD_BITS] & bit_of(column) != 0

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def spare_column(self, row: Long) -> Long:
        """One that is open and not basic, or 0."""
        basic = self.basics.at[row]
        for word in range(self.width):
            bits: Long = self.words.at[row * self.width + word] & self.open.at[word]
            if word == basic // WORD_BITS:
                bits &= ~bit_of(basic)
            if bits != 0:
                return word * WORD_BITS + lowest_bit(bits)
        return 0

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def is_odd(self, row: Long) -> Flag:
        """Of the columns that are true so far."""
        bits: Long = 0
        for word in range(self.width):
            bits ^= self.words.at[row * self.width + word] & self.true.at[word]
        for step in range(6):
            bits ^= bits >> (32 >> step)
        return bits & 1 != 0

    @cfunc
    @nogil
    @exceptval(check=False)
    def pivot(self, row: Long, column: Long) -> Void:
        words, width = self.words.at, self.width
        place, bit = column // WORD_BITS, bit_of(column)
        self.basics.at[row] = column
        for other in range(self.basics.size):
            mask: Long = -cython.cast(
                Long, words[other * width + place] & bit != 0 and other != row
            )
            for word in range(width):
                words[other * width + word] ^= words[row * width + word] & mask


@cfunc
@inline
@nogil
@exceptval(check=False)
def bit_of(column: Long) -> Long:
    one: Long = 1
    return one << column % WORD_BITS
