"""Reading and writing codes, messages and words. Nothing read is ever evaluated."""
