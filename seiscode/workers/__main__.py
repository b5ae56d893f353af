"""Inside a worker: pickled arguments come on standard input, and results leave on its output."""

import os
import pickle
import shutil
import sys
import tempfile
import threading
from pkgutil import resolve_name
from queue import SimpleQueue
from typing import Any, BinaryIO

from seiscode.version import __version__
from seiscode.workers.worker import GREETING


def serve(scratch: str) -> None:
    incoming, outgoing = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    # Nothing printed may get among the pickles. On Windows, too, a library that touches standard
    # input as it loads would wait for ever behind the listener's read.
    nowhere = os.open(os.devnull, os.O_RDWR)
    os.dup2(nowhere, 0)
    os.dup2(nowhere, 1)
    tempfile.tempdir = scratch
    messages: SimpleQueue[Any] = SimpleQueue()
    threading.Thread(target=_listen, args=(incoming, messages, scratch), daemon=True).start()

    def send(message: bytes) -> None:
        outgoing.write(message)
        outgoing.flush()

    try:
        send(b"\n%s%s\n" % (GREETING, __version__.encode()))
        name, warm_up = messages.get()
        failure = None
        try:
            function = resolve_name(name)
            if warm_up:
                resolve_name(warm_up[0])(*warm_up[1:])
        except Exception as error:
            failure = f"{type(error).__name__}: {error!s:.200}"
        send(pickle.dumps(failure))
        while True:
            send(pickle.dumps(function(messages.get())))
    finally:
        _end(scratch)


def _listen(incoming: BinaryIO, messages: SimpleQueue[Any], scratch: str) -> None:
    """The pipe closes when the parent ends, even by force. A busy worker then ends with it."""
    try:
        while True:
            messages.put(pickle.load(incoming))
    finally:
        _end(scratch)


def _end(scratch: str) -> None:
    shutil.rmtree(scratch, ignore_errors=True)
    os._exit(1)


if __name__ == "__main__":
    serve(sys.argv[1])
