"""Commands, files and text. No answer of ours rests here, but for `confirm/` when it is asked."""
