"""What callers pass: formulas, options and limits, each checked as it comes in."""
