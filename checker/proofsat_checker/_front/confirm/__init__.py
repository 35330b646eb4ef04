"""Second checkers, each in a process of its own. Start reading at second_opinion.py."""
