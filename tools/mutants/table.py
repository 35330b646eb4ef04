"""Where checks are looked for, and the checks that cannot be told by their form."""

from typing import NamedTuple

CHECKER = "checker/proofsat_checker/"
IMAGES = "_foreign/drat/images.py:"
OWN_TESTS = ("tests/checker",)
PATHS = "tests/proofsat/test_every_path.py"
SYMMETRY_TESTS = "tests/proofsat/structure/test_symmetry_refused.py"
ROW_TESTS = "test_row_checker.py"
ANSWER_TESTS = (
    "tests/checker/test_judge.py",
    "tests/checker/test_core_claims.py",
    "tests/checker/test_relaxation_claims.py",
    "tests/checker/test_sharing_clauses.py",
    PATHS,
)
LOGIC_TESTS = (
    "tests/checker/test_logic_claims.py",
    "tests/proofsat/logic/test_expressions.py",
    "tests/proofsat/logic/test_forced.py",
)
DECIDING = {  # with the tests to try
    CHECKER + "_answers/**/*.py": ANSWER_TESTS,
    CHECKER + "_answers/judge.py": (*ANSWER_TESTS, "tests/proofsat/incremental/test_listing.py"),
    CHECKER + "_answers/linear.py": LOGIC_TESTS,
    CHECKER + "_answers/cores/confirming.py": ("tests/checker/test_second_opinion.py",),
    CHECKER + "_answers/cores/minimality.py": OWN_TESTS,
    CHECKER + "_logic/*.py": LOGIC_TESTS,
    CHECKER + "_foreign/*.py": OWN_TESTS,
    CHECKER + "_foreign/drat/check.py": OWN_TESTS,
    CHECKER + "_foreign/drat/used.py": ANSWER_TESTS,
    CHECKER + "_front/check/*.py": OWN_TESTS,
    CHECKER + "_front/confirm/checkers.py": OWN_TESTS,
    CHECKER + "_front/confirm/kernel_calls.py": ("tests/checker/test_second_opinion.py",),
    CHECKER + "_front/confirm/kernel_session.py": ("tests/checker/test_kernel_session.py",),
    CHECKER + "_front/evidence/*.py": (
        "tests/checker/test_rule_evidence.py",
        "tests/checker/test_optimum_evidence.py",
    ),
    CHECKER + "_front/evidence/core.py": OWN_TESTS,
    CHECKER + "_front/confirm/second_opinion.py": (*OWN_TESTS, "tests/proofsat/test_confirm.py"),
    CHECKER + "_formula/model.py": OWN_TESTS,
    CHECKER + "_foreign/frat/*.py": OWN_TESTS,
    CHECKER + "_foreign/lidrup/*.py": OWN_TESTS,
    CHECKER + "_inference/*.py": OWN_TESTS,
    CHECKER + "_inference/cuts.py": ("tests/checker/" + ROW_TESTS,),
    CHECKER + "_inference/sums.py": LOGIC_TESTS,
    CHECKER + "_foreign/syntax/*.py": OWN_TESTS,
    CHECKER + "kernel.py": OWN_TESTS,
}
NOT_DECIDING = {
    CHECKER + f"_foreign/{name}.py" for name in ("detect", "lookalikes")
}  # they name formats
NOT_CHECKS = {"require_live", "require_one_of"}  # one guards against misuse, one adds a clause


class Named(NamedTuple):
    """The check is off when `new` stands for the expression `old` in this function."""

    name: str
    file: str
    function: str
    old: str
    new: str
    tests: str  # the tests to try: a folder, a file, or a file and the start of a test's name


def in_checker(name: str, place: str, old: str, new: str, tests: str = "") -> Named:
    file, function = place.split(":")
    return Named(name, CHECKER + file, function, old, new, "tests/checker/" + tests)


def on_path(name: str, place: str, old: str, new: str, test: str) -> Named:
    file, function = place.split(":")
    return Named(name, file, function, old, new, f"{PATHS}::{test}")


def in_core_search(name: str, place: str, judge: str = "Dialogue") -> Named:
    unchecked = f"lambda *arguments: {judge}(*arguments, certify=False)"
    test = "test_a_refutation_is_checked_in_each_search_for_cores"
    return on_path(name, f"{CHECKER}_answers/cores/{place}", judge, unchecked, test)


def confining_sr(name: str, place: str, permission: str) -> Named:
    file, function = place.split(":")
    tests = f"{SYMMETRY_TESTS}::test_the_checker_refuses_them"
    return Named(name, file, function, permission, "True", tests)


NAMED = [
    # Ways to an answer
    on_path(
        "a refutation on the default jobs path",
        "proofsat/_parallel/solve.py:results",
        "self._job",
        "self._job._replace(certify=not solo_first)",
        "test_a_refutation_is_checked_before_any_worker_starts",
    ),
    on_path(
        "a refutation in copies and pickles",
        CHECKER + "_answers/saved.py:restore",
        "saved['certify']",
        "False",
        "test_a_refutation_is_checked_in_copies_and_pickles",
    ),
    in_core_search(
        "a refutation in the search for cores", "selection.py:__init__", "LinearDialogue"
    ),
    in_core_search("no core is smaller", "smallest.py:smallest_core"),
    in_core_search("no core is left", "marco.py:all_cores"),
    on_path(
        "a model after a purge",
        CHECKER + "_answers/dialogue.py:forget_deactivated",
        "self.record.live_clauses()",
        "b''",
        "test_a_model_is_checked_after_a_purge",
    ),
    on_path(
        "a model on later clauses",
        CHECKER + "_answers/judge.py:_admit",
        "self._models.add_clauses(clauses)",
        "self._found is UNKNOWN and self._models.add_clauses(clauses)",
        "test_a_model_is_checked_on_later_clauses",
    ),
    on_path(
        "the false clause of test()",
        CHECKER + "_answers/scopes.py:test",
        "self._false_clause",
        "lambda true, trail: unpacked(trail.false_clause()[1]).tolist()",
        "test_what_propagation_finds_is_checked",
    ),
    # DRAT
    in_checker(
        "a lemma holds, going forward",
        "_foreign/drat/passes.py:apply_addition",
        "self.redundancy.holds(ref, False)",
        "True",
    ),
    in_checker(
        "a lemma holds, going backward",
        "_foreign/drat/passes.py:undo_step",
        "self.redundancy.holds(ref, True)",
        "True",
    ),
    in_checker(
        "RUP needs a conflict",
        "_foreign/drat/redundancy.py:holds",
        "self.refutes(lemma, lemma, 0, trim)",
        "self.refutes(lemma, lemma, 0, trim) or True",
    ),
    in_checker(
        "a nearby clause is active",
        "_foreign/drat/propagate.py:try_nearby",
        "self.clauses.is_active(ref)",
        "True",
        "test_soundness.py",
    ),
    in_checker(
        "a nearby clause is unit",
        "_foreign/drat/propagate.py:last_hope",
        "hope != 0",
        "False",
        "test_soundness.py",
    ),
    in_checker(
        "RAT only where it is allowed",
        "_foreign/drat/redundancy.py:holds",
        "self.allow_rat",
        "True",
    ),
    in_checker(
        "each resolvent is RUP", "_foreign/drat/redundancy.py:find_obstacle", "not refuted", "False"
    ),
    in_checker(
        "no pivot is false at the root",
        "_foreign/drat/redundancy.py:find_obstacle",
        "self.propagator.position(pivot) < self.root",
        "False",
    ),
    in_checker(
        "a DRAT proof reaches a conflict",
        "_foreign/drat/check.py:check_drat",
        "replace(verdict, reason=incomplete(checker.steps, all_hold=checker.checks_all))",
        "replace(verdict, verified=True)",
    ),
    # SR
    confining_sr("SR only where it is allowed", CHECKER + "_answers/judge.py:__init__", "allow_sr"),
    confining_sr(
        "no SR in a DRAT or LRAT file", "proofsat/_solving/job.py:proof_rules", "takes_sr"
    ),
    *(
        in_checker(name, place, old, new, "test_sr_proofs.py")
        for name, place, old, new in (
            ("a witness is whole", IMAGES + "find_obstacle", "self.is_well_formed", "True"),
            ("a lemma's image", IMAGES + "find_obstacle", "self.image_follows(lemma)", "True"),
            ("each image", IMAGES + "find_obstacle", "self.candidates.size", "0"),
            ("a new core clause's image", IMAGES + "close_core", "self.image_follows(ref)", "True"),
            ("an image is RUP", IMAGES + "image_follows", "self.refutes_image()", "True"),
            ("no spoiled unit lives", IMAGES + "prepare", "self.release_spoiled_units()", "False"),
            (
                "a twin is active",
                "_foreign/drat/twins.py:find",
                "self.clauses.is_active(twin)",
                "True",
            ),
            ("a twin is the image", "_foreign/drat/twins.py:find", "self.fits(twin, lits)", "True"),
        )
    ),
    in_checker(
        "a clause is settled once",
        "_inference/account.py:settle",
        "self.is_settled.at[ref // 3] != 0",
        "False",
        "test_sr_steps.py",
    ),
    # Cutting planes
    *(
        in_checker(name, "_inference/" + place, old, new, ROW_TESTS)
        for name, place, old, new in (
            (
                "weights round up",
                "cuts.py:divide",
                "self.weights.at[lit] + by - 1",
                "self.weights.at[lit]",
            ),
            (
                "a bound rounds no further",
                "cuts.py:divide",
                "max(self.bound, 0) + by - 1",
                "max(self.bound, 0) + by",
            ),
            ("a cap is the bound", "cuts.py:cap", "max(self.bound, 0)", "max(self.bound - 1, 0)"),
            ("a stored weight is capped", "cuts.py:keep", "self.cap(lit)", "None"),
            ("opposites lower the bound", "cuts.py:add_term", "min(weight, weights[lit ^ 1])", "0"),
            (
                "a weight stays small",
                "cuts.py:add_term",
                "max(weights[lit], -self.bound)",
                "-self.bound",
            ),
            ("a low bound stays small", "cuts.py:add_term", "-self.bound", "0"),
            ("inputs start afresh", "cuts.py:add_inputs", "self.start_again()", "None"),
            ("a huge row is divided", "sums.py:packed_rows", "_excess_bits(row)", "0"),
            ("its weights round up", "sums.py:packed_rows", "-(-w >> shift)", "w >> shift"),
            ("a divided row is tested exactly", "sums.py:extend", "_excess_bits(row)", "0"),
        )
    ),
    in_checker(
        "only assumptions that clash need no row",
        "_answers/linear.py:offer_row",
        "set(in_order).isdisjoint(map(neg, in_order))",
        "False",
        "test_logic_claims.py",
    ),
    in_checker(
        "a refutation from aside fits the question",
        "_answers/dialogue.py:ask_aside",
        "self._as_assumed(packed(answer.failed))",
        "answer.failed",
        "test_logic_claims.py",
    ),
    in_checker(
        "an earlier refutation counts only under its assumptions",
        "_logic/whole.py:forced",
        "given.issuperset(self._reasons.get(lit, (lit,)))",
        "lit in self._reasons",
        "test_logic_claims.py",
    ),
    in_checker(
        "later rules are evaluated too",
        "_logic/whole.py:_literals",
        "None if new else self._evaluation",
        "self._evaluation",
        "test_logic_claims.py",
    ),
    # Costs
    *(
        in_checker(
            name, "_answers/cores/relaxation.py:" + function, old, new, "test_relaxation_claims.py"
        )
        for name, function, old, new in (
            ("a row spares the next cost", "tighten", "self.best.cost - 1", "self.best.cost - 2"),
            ("units spare the next cost", "harden", "self.best.cost - 1", "self.best.cost - 2"),
            ("a refuted limit gives one more", "ask_within", "most + 1", "most + 2"),
            (
                "a limit is guarded",
                "ask_within",
                "self._at_most(most).unless(-wanted)",
                "self._at_most(most)",
            ),
            ("only a bare refutation ends all", "_note", "answer.failed", "False"),
            ("the best only improves", "offer_solution", "cost < self.best.cost", "True"),
        )
    ),
    in_checker(
        "a core assumes no variable of an encoding",
        "_answers/cores/selection.py:core",
        "len(self._chosen)",
        "2**31",
        "test_core_claims.py",
    ),
    # LRAT and LIDRUP
    in_checker(
        "an LRAT proof reaches the empty clause",
        "_foreign/lrat.py:check_lrat",
        "not all(formula)",
        "True",
    ),
    in_checker(
        "an input comes before its query",
        "_foreign/lidrup/inputs.py:admit",
        "self.position >= self.limit",
        "self.position >= self.formula.size",
        "test_lidrup.py",
    ),
    in_checker(
        "an input that is not the formula's was proved",
        "_foreign/lidrup/clauses.py:was_proved",
        "self.inputs.given.equals(self.proved.items)",
        "True",
        "test_dialects.py",
    ),
    in_checker(
        "no input is proved before a 'u' line",
        "_foreign/lidrup/clauses.py:was_proved",
        "self.has_proved",
        "True",
        "test_dialects.py",
    ),
    in_checker(
        "an input is the file's next",
        "_foreign/lidrup/inputs.py:admit",
        "self.given.equals(self.own.items)",
        "True",
        "test_lidrup.py",
    ),
    in_checker(
        "an input follows from the formula",
        "_foreign/lidrup/inputs.py:admit",
        "self.units.get(literal_key(self.given.items.at[i])) != 0",
        "True",
        "test_lidrup.py",
    ),
    # Models
    in_checker("a solver's model holds", "_foreign/model.py:check_answer", "fault is None", "True"),
    in_checker(
        "a later model holds on earlier clauses",
        "_formula/witnesses.py:all_true",
        "self.move_clauses(owner, model)",
        "True",
        "test_model_checker.py",
    ),
    in_checker(
        "a later model holds on later clauses",
        "_formula/witnesses.py:all_true",
        "self.hang_new_clauses(model)",
        "self.hang_new_clauses(model) or True",
        "test_model_checker.py",
    ),
    # Other checkers
    Named(
        "the judge waits for a second checker",
        CHECKER + "_answers/judge.py",
        "offer_refutation",
        "self._second.agrees(clause_id, failed, go_on)",
        "True",
        "tests/proofsat/test_confirm.py::test_anything_but_a_yes_gives_no_answer",
    ),
    in_checker(
        "drat-trim's verdict",
        "_front/confirm/drat_trim.py:run_drat_trim",
        "not refused",
        "True",
        "test_drat_trim.py",
    ),
    in_checker(
        "drat-trim gives a verdict",
        "_front/confirm/drat_trim.py:run_drat_trim",
        "run.says('s VERIFIED')",
        "True",
        "test_drat_trim.py",
    ),
    in_checker(
        "the kernel allows only RUP between queries",
        "_front/confirm/kernel_session.py:add_steps",
        "False",
        "True",
        "test_kernel_session.py",
    ),
    in_checker(
        "a second checker ends well",
        "_front/confirm/checkers.py:_require_line",
        "run.status != 0",
        "False",
    ),
    in_checker(
        "a second checker says yes",
        "_front/confirm/checkers.py:_require_line",
        "run.says(line)",
        "True",
    ),
    in_checker(
        "an optimum's costs are those of the file",
        "_front/evidence/same_problem.py:difference",
        "costs == other_costs",
        "True",
        "test_optimum_evidence.py",
    ),
]
