"""The search, one technique a file. Start reading at search.py."""
