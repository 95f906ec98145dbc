"""`bemfem run` and `bemfem compare`."""

from collections.abc import Sequence
from pathlib import Path

from bemfem.base.errors import InputError
from bemfem.cli.terminal import report_failure, say, show_messages, show_title
from bemfem.views.painter import Painter


def run(
    *cases: Path,
    out: Path | None = None,
    scheduler: str | None = None,
    threads: int | None = None,
    no_cache: bool = False,
) -> int:
    """Run every analysis that a case asks for, and write its results.

    Parameters
    ----------
    cases
        Directories that hold a case.toml. One that fails does not stop the rest.
    out
        Where the results go, in place of CASE/results. Several cases get a folder each in it.
    scheduler
        Address of a Dask scheduler, to spread frequencies and variants over its workers.
    threads
        Threads to use on this machine. By default, one a core.
    no_cache
        Neither reuse nor keep meshes, finished frequencies and variants.
    """
    return _run_all(cases, "results", out, (), scheduler, threads, no_cache)


def compare(
    *cases: Path,
    out: Path | None = None,
    scheduler: str | None = None,
    threads: int | None = None,
    no_cache: bool = False,
) -> int:
    """Check strip theory against the 3D solver on a case's hull.

    Parameters
    ----------
    cases
        Any cases with a hull. A `[comparison]` table, where there is one, gives the settings.
    out
        Where the results go, in place of CASE/results/comparison. Several cases get a folder each.
    scheduler
        Address of a Dask scheduler, to spread frequencies over its workers.
    threads
        Threads to use on this machine. By default, one a core.
    no_cache
        Neither reuse nor keep meshes and finished frequencies.
    """
    return _run_all(cases, "results/comparison", out, ["comparison"], scheduler, threads, no_cache)


def _folder(case: Path, default: str, out: Path | None, several: bool) -> Path:
    home = case.parent if case.is_file() else case
    if out is None:
        return home / default
    return out / home.resolve().name if several else out


def _run_all(
    cases: Sequence[Path],
    default: str,
    out: Path | None,
    only: Sequence[str],
    scheduler: str | None,
    threads: int | None,
    no_cache: bool,
) -> int:
    if not cases:
        raise InputError("no case is named", "Give a case directory; `bemfem new` makes one")
    folders = [_folder(case, default, out, several=len(cases) > 1) for case in cases]
    if len({folder.resolve() for folder in folders}) < len(folders):
        remedy = "Name each case once, and run cases of the same name apart"
        raise InputError("two cases would write to the same folder", remedy)
    from bemfem.case.computing import running
    from bemfem.cli.progress import WatchedRunner

    runner, statuses = WatchedRunner(), []
    with running(runner, not no_cache, scheduler, threads):
        for case, folder in zip(cases, folders, strict=True):
            try:
                statuses.append(_run_one(case, folder, only))
            except Exception as error:
                if len(cases) > 1:
                    say(f"{case} failed:")
                statuses.append(report_failure(error))
    if runner.reused:
        say(f"Reused {runner.reused} finished frequencies or variants.")
    failed = [str(case) for case, status in zip(cases, statuses, strict=True) if status]
    if len(cases) > 1:
        ending = f" Failed: {', '.join(failed)}" if failed else ""
        say(f"{len(cases) - len(failed)} of {len(cases)} cases ran.{ending}")
    return 1 if 1 in statuses else max(statuses)


def _run_one(case: Path, folder: Path, only: Sequence[str]) -> int:
    with Painter() as painter:
        from bemfem.case.clashes import require_room
        from bemfem.case.run import open_case, solve_case
        from bemfem.case.store import store
        from bemfem.cli.tables import show_results

        inputs = open_case(case, only)
        require_room(inputs, folder)
        outcome = solve_case(inputs)
        store(outcome, folder, painter)
    show_title(outcome.title)
    show_results(outcome.shown, list(inputs.document.values.get("conditions", ())))
    show_messages(outcome.messages)
    say(f"Results are in {folder if folder.name else folder.resolve()}. Open report.html there.")
    return max(result.status for result in outcome.results.values())
