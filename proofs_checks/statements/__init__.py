"""The checks. A file's name says which statements it holds."""
