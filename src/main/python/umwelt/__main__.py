"""python -m umwelt MODULE:NAME serves an environment over standard input and output."""

import sys

from umwelt._serving.launch import load
from umwelt._serving.server import serve

if __name__ == "__main__":
    if len(sys.argv) != 2 or sys.argv[1].startswith("-"):
        print('usage: umwelt SCENARIO --world-command "python -m umwelt MODULE:NAME"')
        sys.exit(2)
    serve(lambda: load(sys.argv[1]))
