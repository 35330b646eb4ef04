"""Says what a refused file or object seems to be. Regular input never imports this."""

from .._input import ARCHIVES, SUFFIXES

PROOF = "the file seems to be a proof, not a formula"
MAXSAT = "the file seems to be WCNF (MaxSAT), which `proofsat relax` and `relax` read"
QUANTIFIED = "the file seems to be QDIMACS, and quantifiers are not supported"
INCREMENTAL = "the file seems to be iCNF (incremental CNF), which `proofsat solve` runs"
GROUPED = "the file seems to be GCNF (grouped CNF), which `proofsat core` and `unsat_core` read"
CIRCUIT = "the file seems to be an AIGER circuit; convert it to CNF first"
ANSWER = "the file seems to be a solver's output, not a formula"
CARDINALITY = "the file seems to have cardinality constraints, which are not supported"
PACKED_TWICE = "the file seems to be compressed twice; unpack it first"

BY_HEADER = {
    b"wcnf": MAXSAT,
    b"inccnf": INCREMENTAL,
    b"icnf": INCREMENTAL,
    b"gcnf": GROUPED,
    b"qcnf": QUANTIFIED,
    b"knf": CARDINALITY,
    b"cnf+": CARDINALITY,
    b"lidrup": PROOF,
    b"idrup": PROOF,
    b"edge": "the file seems to be a DIMACS graph, not a formula",
    b"col": "the file seems to be a DIMACS graph, not a formula",
}
BY_WORD = {
    b"h": MAXSAT,
    b"a": "the file seems to be QDIMACS, which is not supported, or iCNF, "
    "which `proofsat solve` runs if its header is 'p inccnf'",
    b"e": QUANTIFIED,
    b"d": PROOF,
    b"i": PROOF,
    b"s": ANSWER,
    b"v": ANSWER,
    b"SAT": ANSWER,
    b"UNSAT": ANSWER,
    b"aag": CIRCUIT,
    b"aig": CIRCUIT,
    b"*": "a DIMACS comment starts with 'c'",
}
BY_START = {
    b"PK\x03\x04": "the file seems to be a zip archive; unpack it first",
    b"7z\xbc\xaf": "the file seems to be a 7-Zip archive; unpack it first",
    b"\x1f\x9d": "the file seems to be a .Z archive; unpack it first",
    **dict.fromkeys(ARCHIVES, PACKED_TWICE),
    b"aag ": CIRCUIT,
    b"aig ": CIRCUIT,
    b"version https://git-lfs": "the file seems to be a Git LFS pointer; run 'git lfs pull'",
    b"{\\rtf": "the file seems to be rich text; save it as plain text",
    b"<": "the file seems to be HTML or XML",
    b"(": "the file seems to be SMT-LIB, which is not supported",
}
BY_SUFFIX = {"wcnf": MAXSAT, "drat": PROOF, "drup": PROOF, "rup": PROOF, "lrat": PROOF}
BY_CHARACTER = {
    "\ufeff": "it has a byte-order mark, as when files are joined",
    "\u00a0": "it has a no-break space; use a plain space",
    "\u2212": "it has a typographic minus; use '-'",
    "\u2013": "it has a dash; use '-'",
    "\x1b": "it has the colour codes of a terminal",
    "\0": "the file seems to be binary or damaged",
    ",": "separate literals with spaces",
    ";": "separate literals with spaces",
}
BY_CLASS = {
    "Problem": "a Problem has its own methods, such as `solve`, `explain` and `relax`",
    "Expression": "give an Expression to its Problem's methods, such as `require` and `solve`",
}


def explain_object(cause: str, thing: object) -> str:
    """`cause`, with `thing` in place of its braces."""
    for kind in type(thing).__mro__:
        if kind.__name__ in BY_CLASS and kind.__module__.startswith("proofsat"):
            cause = f"{cause.partition(';')[0]}; {BY_CLASS[kind.__name__]}"
    if isinstance(thing, int) and thing.bit_length() > 128:  # may have too many digits to print
        return cause.format(f"an integer of {thing.bit_length()} bits")
    text = repr(thing)
    return cause.format(f"the {type(thing).__name__} {text[:40]}{'...' * (len(text) > 40)}")


def explain_word(word: bytes, head: bytes, has_header: bool) -> str:
    """Why `word` is refused. `head` is the start of the file."""
    digits = word[1:] if word[:1] in b"+-" else word
    if digits.isdigit() and int(digits) >= 2**31:
        return f"the variable {quoted(digits)} is above the limit of {2**31 - 1}"
    guess = (None if has_header else _guess_from_start(head)) or _guess_from_word(word)
    return f"unexpected {quoted(word)}: {guess or 'expected a literal, 0 or a comment'}"


def explain_header(fields: list[bytes], form: str, may_guess: bool) -> str:
    """Why the line of `p` and these fields is refused, where a header of this form is due."""
    guess = BY_HEADER.get(fields[0].lower()) if fields and may_guess else None
    line = quoted(b" ".join([b"p", *fields]))
    return f"unexpected header {line}: {guess or f'expected {form}'}"


def explain_headerless(name: str, head: bytes, ends_with_empty_clause: bool) -> str | None:
    """Why a file of numbers with no header may not be a formula, if there is cause for doubt."""
    for suffix in SUFFIXES:
        name = name.removesuffix(suffix)
    guess = BY_SUFFIX.get(name.rpartition(".")[2].lower()) if "." in name else None
    if ends_with_empty_clause:
        guess = f"it ends with the empty clause, so {PROOF}"
    elif _is_lrat(head):
        guess = f"its lines read as LRAT, so {PROOF}"
    return guess and f"there is no header, and {guess}; if it is CNF, add a 'p cnf' header"


def _guess_from_start(head: bytes) -> str | None:
    for start, guess in BY_START.items():
        if head.startswith(start):
            return guess
    if head[257:262] == b"ustar":
        return "the file seems to be a tar archive; unpack it first"
    if head[:1] in (b"a", b"d") and b"\0" in head:
        return "the file seems to be a binary proof, not a formula"
    return None


def _guess_from_word(word: bytes) -> str | None:
    if word in BY_WORD:
        return BY_WORD[word]
    if word[:1] in b"xX" and not word[1:].strip(b"-0123456789"):
        return "the file seems to have XOR constraints, which are not supported"
    if word[:1] == b"{" and word[1:-1].isdigit():
        return f"{GROUPED} if its header is 'p gcnf'"
    if word.startswith((b"#", b"%", b"//")):
        return "a DIMACS comment starts with 'c'"
    text = word.decode(errors="replace")
    return next((guess for character, guess in BY_CHARACTER.items() if character in text), None)


def _is_lrat(head: bytes) -> bool:
    """Whether each whole line is `id literals 0 hints 0`, with rising ids and earlier hints."""
    lines = [line.split() for line in head.splitlines(keepends=True) if line[-1] in b"\r\n"]
    last_id = 0
    for words in (words for words in lines if words and words[0][:1] not in b"cC"):
        if not all(word.removeprefix(b"-").isdigit() for word in words):
            return False
        clause_id, *numbers = map(int, words)
        if clause_id <= last_id or numbers.count(0) != 2 or numbers[-1] != 0:
            return False
        hints = numbers[numbers.index(0) + 1 : -1]
        if not hints or max(map(abs, hints)) >= clause_id:
            return False
        last_id = clause_id
    return last_id > 0


def quoted(word: bytes) -> str:
    """`word` made safe for a terminal."""
    return ascii(word[:32].decode(errors="replace") + ("..." if len(word) > 32 else ""))
