"""`python -m ifda` runs the tool that the package uses."""

import subprocess
import sys

from ._tool import find_tool

if __name__ == "__main__":
    try:
        sys.exit(subprocess.call([find_tool(), *sys.argv[1:]]))
    except KeyboardInterrupt:
        sys.exit(130)
