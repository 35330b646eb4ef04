"""`run.check` opens the inputs, picks a checker and reports its verdict."""
