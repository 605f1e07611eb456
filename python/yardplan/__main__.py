"""`python -m yardplan` runs the command line."""

from yardplan.cli import main

if __name__ == "__main__":
    main(prog_name="yardplan")
