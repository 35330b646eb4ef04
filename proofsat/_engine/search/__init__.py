"""The steps of the search, one technique a file. The loop that calls them is ../cdcl.py."""
