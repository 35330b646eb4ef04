"""Second checkers: the kernel, and other people's programs. Start reading at second_opinion.py."""
