"""The three decoders, and the choice among them."""
