"""Problems of `proofsat.logic`, with every answer compared with brute force.

Each clause of a case seeds one rule or requirement, so a case shrinks as any formula does.
"""
