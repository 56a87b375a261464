"""What the studies share: a command line, and Markdown tables that stand in the docs."""

import argparse
import sys
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path

DOCS = Path(__file__).parents[2] / "docs"


@dataclass
class Table:
    header: list[str]
    rows: list[list[str]] = field(default_factory=list)
    misses: list[str] = field(default_factory=list)

    def add(self, *cells: object) -> None:
        self.rows.append(list(map(str, cells)))
        print(*cells, sep=" | ", file=sys.stderr, flush=True)

    def require(self, met: bool, target: str) -> None:
        if not met:
            self.misses.append(target)

    def markdown(self) -> str:
        lines = [self.header, ["---"] * len(self.header), *self.rows]
        return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def _write(name: str, table: Table) -> None:
    for page in DOCS.rglob("*.md"):
        before, start, rest = page.read_text().partition(f"<!-- {name} -->\n")
        if start and table.rows:  # a study that was skipped has none
            page.write_text(before + start + table.markdown() + rest[rest.index("<!-- end -->") :])


def run_studies(studies: Mapping[str, Callable[[], Table]]) -> list[str]:
    """Print the tables asked for, and return the checks that they failed."""
    parser = argparse.ArgumentParser()
    parser.add_argument("names", nargs="*", help=f"of {', '.join(studies)}; all by default")
    parser.add_argument("--write", action="store_true", help="rewrite the tables in docs/")
    arguments, misses = parser.parse_args(), []
    for name in arguments.names or studies:
        table = studies[name]()
        print(f"\n{name}\n\n{table.markdown()}", flush=True)
        misses += table.misses
        if arguments.write:
            _write(name, table)
    print("Checks that failed:", "; ".join(misses) or "none")
    return misses
