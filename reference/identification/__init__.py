"""From a generator matrix to the code that has it."""
