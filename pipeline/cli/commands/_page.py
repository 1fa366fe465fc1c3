"""What `flank`, `rough` and `wear` share: tables or JSON in the terminal, and a page on request."""

import argparse
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from pipeline.cli.commands._options import add_presentation
from pipeline.report.document import Block

if TYPE_CHECKING:  # every command loads this module
    from pipeline.records.envelope import Envelope


def add_output(parser: argparse.ArgumentParser, files: str) -> None:
    parser.add_argument("--json", action="store_true", help="print the results as JSON")
    parser.add_argument("--out", metavar="DIR", type=Path, help=f"also write {files}")
    add_presentation(parser)


def show(arguments: argparse.Namespace, results: "Envelope", blocks: Iterable[Block]) -> None:
    from pipeline.records.envelope import json_text
    from pipeline.report.writers.terminal import as_text

    print(json_text(results.as_json()) if arguments.json else as_text(blocks), end="")
