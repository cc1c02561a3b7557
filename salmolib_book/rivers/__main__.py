"""Remakes the stored summaries from the source files."""

import argparse
from collections.abc import Sequence
from pathlib import Path

from salmolib_book.rivers._summaries import STORE, remake


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m salmolib_book.rivers", description=__doc__)
    parser.add_argument("folder", help="the folder that holds the source files")
    parser.add_argument(
        "--to", type=Path, default=STORE, help="write here, and leave the package's own tables"
    )
    options = parser.parse_args(arguments)
    try:
        tables = remake(options.folder)
        options.to.mkdir(parents=True, exist_ok=True)
        for name, table in tables.items():
            path = options.to / f"{name}.csv"
            table.to_csv(path, index=False, float_format="%.6g", lineterminator="\n")
            print(f"{path}: {len(table)} rows")
    except (ValueError, OSError) as error:
        parser.error(str(error))


if __name__ == "__main__":
    main()
