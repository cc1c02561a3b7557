"""``python -m salmolib`` is the ``salmolib`` command."""

import sys
from importlib import import_module

if __name__ == "__main__":
    sys.exit(import_module("salmolib.cli").main())
