"""The objects that users hold: codes, results, channels and the parameter planner."""
