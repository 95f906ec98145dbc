"""What the commands print: results on standard output, all else on standard error."""

import os
import sys
import traceback

from bemfem.base.errors import BemfemError, InputError
from bemfem.base.memory import is_out_of_memory, process_limits
from bemfem.base.messages import Messages


def printable(text: str) -> str:
    """Users' text with no control characters."""
    return "".join(c if c.isprintable() or c == "\n" else " " for c in text)


def say(text: str) -> None:
    print(printable(text), file=sys.stderr, flush=True)


def show_title(title: str) -> None:
    print(printable(f"{title}\n{'=' * min(len(title), 80)}\n"))


def show_messages(messages: Messages) -> None:
    for text in messages.notes:
        say(f"note: {text}")
    for text in messages.warnings:
        say(f"warning: {text}")


def report_failure(error: Exception) -> int:
    """Say what went wrong, and return the exit status."""
    if isinstance(error, BrokenPipeError):  # whoever read our output has stopped
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    elif is_out_of_memory(error):
        limits = [f"`{name}` is {size / 1e9:.2f} GB" for name, size in process_limits().items()]
        remedy = "raise the limit" if limits else "close other programs"
        under = f" ({' and '.join(limits)})" if limits else ""
        say(f"error: the memory ran out{under}. Lower hull.panels or --threads, or {remedy}.")
    elif isinstance(error, BemfemError | OSError):
        say(f"error: {error}")
    else:
        traceback.print_exception(error)
        say("error: this is a fault in bemfem. Please report it, with the case.")
    return 2 if isinstance(error, InputError) else 1
