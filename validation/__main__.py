"""Rerun the comparisons and write the validation page: `python -m validation [NAME...]`."""

import argparse
import importlib
import pkgutil
import sys
from pathlib import Path

from bemfem.base.messages import collect
from validation import comparisons, page
from validation.comparison import ROOT, MissingDataError


def main(arguments: list[str] | None = None) -> int:
    known = [module.name for module in pkgutil.iter_modules(comparisons.__path__)]
    parser = argparse.ArgumentParser(prog="python -m validation", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"any of: {', '.join(known)}")
    parser.add_argument("--docs", type=Path, default=ROOT / "docs", help="where the page goes")
    options = parser.parse_args(arguments)
    if unknown := set(options.names) - set(known):
        parser.error(f"no comparison is named {', '.join(sorted(unknown))}")
    failed = []
    for name in options.names or known:
        try:
            with collect():
                comparison = importlib.import_module(f"{comparisons.__name__}.{name}").run()
        except MissingDataError as reason:
            print(f"skip {name}: {reason}")
            continue
        page.write(options.docs, name, comparison)
        for check in comparison.checks:
            outcome = "ok  " if check.holds else "FAIL" if check.fails else "miss"
            print(
                f"{outcome} {name}: {check.name}: "
                f"{check.value:.3g}{check.unit} (tolerance {check.tolerance:g}{check.unit})",
                flush=True,
            )
        if not comparison.checks or any(check.fails for check in comparison.checks):
            failed.append(name)
    if failed:
        print("Out of tolerance:", ", ".join(failed))
    return int(bool(failed))


if __name__ == "__main__":
    sys.exit(main())
