"""Executors for --jobs and --dask."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, CancelledError, Executor, InvalidStateError, ProcessPoolExecutor
from contextlib import contextmanager, suppress
from typing import Any

from reference import InputError
from reference.errors import printable

MAX_WINDOWS_JOBS = 61  # Windows can wait on no more processes
PATIENCE = 30  # seconds for which a Dask cluster may have no worker


@contextmanager
def workers(jobs: int | None, dask: str | None) -> Iterator[Executor | None]:
    if jobs is not None and (dask or not 1 <= jobs <= 1024):
        raise InputError("--jobs takes a number from 1 to 1024, and does not go with --dask")
    if dask:
        yield from _cluster(dask)
    elif jobs and jobs > 1:
        yield from _pool(min(jobs, MAX_WINDOWS_JOBS) if sys.platform == "win32" else jobs)
    else:
        yield None


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _pool(jobs: int) -> Iterator[Executor]:
    pool, hook = ProcessPoolExecutor(jobs, initializer=_follow_the_parent), threading.excepthook
    # The pool's own thread trips over cancelled work when it finds a process gone.
    threading.excepthook = lambda fault: None if fault.exc_type is InvalidStateError else hook(fault)
    try:
        yield pool
    except BaseException as error:
        threading.excepthook = lambda _: None
        for child in multiprocessing.active_children():  # do not wait for work that nobody wants
            child.kill()
        # The pool waits for the rest of a half-sent result until our end of its pipe closes too.
        pool._result_queue._writer.close()  # type: ignore[attr-defined]
        if isinstance(error, BrokenExecutor):
            raise ChildProcessError("a worker was killed, perhaps for want of memory; try fewer --jobs") from None
        raise
    finally:
        pool.shutdown()
        threading.excepthook = hook


def _follow_the_parent() -> None:
    """Leave Ctrl-C to the parent, and end when it does, even if it is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)

    def outlive_nobody() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=outlive_nobody, daemon=True).start()


def _cluster(address: str) -> Iterator[Executor]:
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise InputError("--dask needs the extra 'dask': in a clone, pip install '.[dask]'") from None
    cluster = f"the Dask cluster at {printable(address)}"
    try:
        client = Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler answers at {printable(address)}: {printable(error)}") from None
    finished, deserted = threading.Event(), threading.Event()
    watcher = threading.Thread(target=_watch, args=(client, cluster, finished, deserted), daemon=True)
    with client:
        watcher.start()
        try:
            yield client.get_executor(pure=False)
        except KilledWorker:
            raise ChildProcessError(f"workers of {cluster} were killed, perhaps for want of memory") from None
        except Exception as error:
            if deserted.is_set():
                raise ConnectionError(f"{cluster} had no worker for {PATIENCE} s; start one, or use --jobs") from None
            if isinstance(error, CancelledError) or client.status != "running":
                raise ConnectionError(f"{cluster} went away before the work was done") from None
            raise
        finally:
            finished.set()


def _watch(client: Any, cluster: str, finished: threading.Event, deserted: threading.Event) -> None:
    """Work stays submitted while we wait, since that is what makes an adaptive cluster start workers."""
    waited = 0
    with suppress(Exception):  # a lost connection fails the work too, and is reported there
        while waited <= PATIENCE:
            if finished.wait(1):
                return
            waited = 0 if client.nthreads() else waited + 1
            if waited == 1:
                print(f"notice: {cluster} has no worker; waiting up to {PATIENCE} s for one", file=sys.stderr)
        deserted.set()
        client.close()
