"""The one way to refuse what a search offers."""

from .._errors import CertificationError


def require(condition: object, why: str) -> None:
    if not condition:
        raise refusal(why)


def refusal(why: str) -> CertificationError:
    return CertificationError(
        f"the checker refused the solver's {why}, so no answer is given. "
        "This is a fault in proofsat; please report it with the input"
    )
