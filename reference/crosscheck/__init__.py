"""Test vectors, and the judging of other implementations against them."""
