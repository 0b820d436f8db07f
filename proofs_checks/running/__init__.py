"""What a check is, how checks are run, and how their results are shown."""
