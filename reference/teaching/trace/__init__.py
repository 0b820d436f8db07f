"""One encoding and decoding, told step by step with its real numbers."""
