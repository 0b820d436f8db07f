"""`python -m reference` is the command `folded`."""

from reference.cli.main import main

if __name__ == "__main__":
    main()
