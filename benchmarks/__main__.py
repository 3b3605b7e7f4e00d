"""Print the speed tables: python -m benchmarks [PART ...]"""

import sys
from importlib import import_module

PARTS = ("library", "methods", "release", "cores", "plugins", "host", "neighbours")
ON_REQUEST = ("parallel", "scale", "traces")

if __name__ == "__main__":
    asked = sys.argv[1:] or PARTS
    if not {*asked} <= {*PARTS, *ON_REQUEST}:
        sys.exit(f"the parts are {', '.join(PARTS + ON_REQUEST)}")
    for part in asked:
        import_module(f"benchmarks.{part}").main()
