"""The command `folded`: arguments in, text out.

Commands import the mathematics inside their bodies, so that `folded --help` does not wait for it.
"""
