"""The `bemfem` command."""

import gc
import os
import sys
from collections.abc import Sequence

from cyclopts import App, CycloptsError, Parameter

from bemfem import __version__
from bemfem.base.memory import fit_to_ulimit
from bemfem.base.messages import collect
from bemfem.cli.terminal import report_failure, show_messages

# Each is imported only when it is used, so its line in the list of commands stands here.
_COMMANDS = {
    "new:new": "Write a commented case that runs at once.",
    "check:check": "Check a case without solving it.",
    "run:run": "Run cases, and write their results.",
    "run:compare": "Check strip theory against the 3D solver.",
    "view:view": "Show modes, pressures or the mesh.",
    "mesh:mesh": "Repair, remesh and convert a hull file.",
}


def program() -> int:
    """`main` in a process of its own."""
    # Idle BLAS threads otherwise spin, and take the cores from our own kernels.
    os.environ.setdefault("OPENBLAS_THREAD_TIMEOUT", "12")
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")
    # Searching imported libraries for garbage, as they load and at exit, is a fifth of a short run.
    gc.set_threshold(50_000)
    try:
        fit_to_ulimit()
    except MemoryError as error:
        return report_failure(error)
    if sys.argv[1:2] == ["run"]:
        _put_off_unused_imports()
    status = main()
    gc.freeze()
    return status


def _put_off_unused_imports() -> None:
    """SciPy's `from numpy import *` would load these, which takes a twentieth of a second."""
    import lazy_loader
    import numpy

    for name in ("f2py", "testing"):
        setattr(numpy, name, lazy_loader.load(f"numpy.{name}", suppress_warning=True))


def main(arguments: Sequence[str] | None = None) -> int:
    """Returns 0 on success, 2 for bad input, and 1 for any other failure."""
    app = App(
        name="bemfem",
        help="Ship hydrodynamics and hull vibration.",
        version=__version__,
        default_parameter=Parameter(negative=()),
    )
    for target, summary in _COMMANDS.items():
        app.command(f"bemfem.cli.{target}", name=target.partition(":")[2], help=summary)
    try:
        command, bound, _ = app.parse_args(arguments, exit_on_error=False)
    except CycloptsError:
        return 2
    try:
        with collect() as messages:
            status = command(*bound.args, **bound.kwargs)
    except KeyboardInterrupt:
        print("\nInterrupted. Earlier results are unchanged.", file=sys.stderr)
        return 130
    except Exception as error:
        return report_failure(error)
    show_messages(messages)
    return status if isinstance(status, int) else 0
