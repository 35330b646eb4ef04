"""A problem's rules as groups that can be written to files. Pickles name this module."""

from proofsat_checker._interface import RuleGroups

from .._cores import constraints


class Groups(RuleGroups, constraints.Constraints):
    pass
