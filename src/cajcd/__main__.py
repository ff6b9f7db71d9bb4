"""`python -m cajcd`, for where the `cajcd` command is not on the PATH."""

import sys

from cajcd.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
