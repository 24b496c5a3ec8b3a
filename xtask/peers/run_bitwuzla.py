"""Runs an SMT-LIB file on Bitwuzla's Python module, which ships no binary."""

import sys

import bitwuzla  # type: ignore[import-not-found, import-untyped, unused-ignore]


def main(argument: str) -> None:
    if argument == "--version":
        print("Bitwuzla", bitwuzla.version())
        return
    bitwuzla.Parser(bitwuzla.TermManager(), bitwuzla.Options()).parse(argument)


main(sys.argv[-1])
