"""Showing the decoder at work: traces and figures."""
