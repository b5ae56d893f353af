"""From a request to a worker and back: bounded in size, in time and in number."""

import asyncio
from dataclasses import replace
from queue import Full

from starlette.requests import ClientDisconnect, Request
from starlette.responses import Response

from seiscode.errors import InputError
from seiscode.jobs.job import Job
from seiscode.service.guard import response
from seiscode.service.messages import JSON, MULTIPART, Call, Fault, Refusal, Reply, refused
from seiscode.service.routes import route_of
from seiscode.service.settings import Settings
from seiscode.workers.pool import WorkerPool
from seiscode.workers.worker import TimedOut, WorkerDied

_QUICK_BYTES = 200_000
_QUICK_FORMATS = ("json", "outline", "toml")
_CLIENT_LEFT = 499
_BYTES_AS_A_CALL = 100_000
"""A large upload leaves a process large, and so brings its renewal nearer."""
_BUSY = "The server is busy. Try again in a few seconds."
_DIED = "The process doing this work ended unexpectedly. Try again."

_Pool = WorkerPool[Reply | None]
"""The reply is None if a quick worker found the call heavy."""


def _pool(size: int, *, quick: bool, queue_each: int, renew_after: int) -> _Pool:
    return WorkerPool(
        "seiscode.service.perform:perform",
        size,
        warm_up=("seiscode.service.perform:warm_up", quick),
        queue_size=queue_each * size,
        renew_after=renew_after,
    )


class Dispatcher:
    def __init__(self, settings: Settings) -> None:
        self._settings, self._bytes_held = settings, 0
        self.heavy = _pool(settings.workers, quick=False, queue_each=2, renew_after=200)
        self.quick = _pool(settings.quick_workers, quick=True, queue_each=32, renew_after=50_000)

    async def answer(self, request: Request, job: Job, format: str, for_page: bool) -> Response:
        content_type = request.headers.get("content-type", "")
        if content_type.partition(";")[0].strip().lower() not in (JSON, MULTIPART):
            raise Refusal(415, f"Send the body as {JSON} or as {MULTIPART}.")
        body = bytearray()
        try:
            await self._read(request, body)
            quick = route_of(job).quick and format in _QUICK_FORMATS and len(body) <= _QUICK_BYTES
            call = Call(job.name, format, content_type, bytes(body), quick, for_page)
            reply = await self._wait(self.quick, call, request) if quick else None
            reply = reply or await self._wait(self.heavy, replace(call, quick=False), request)
        except ClientDisconnect:
            return Response(status_code=_CLIENT_LEFT)
        finally:
            self._bytes_held -= len(body)
        assert reply, "a heavy worker takes every call"
        request.scope["fault"] = reply.fault
        return response(reply)

    async def _read(self, request: Request, body: bytearray) -> None:
        settings = self._settings
        cause = f"The request is larger than the limit of {settings.upload_bytes / 1e6:g} MB."
        if float(request.headers.get("content-length", 0)) > settings.upload_bytes:
            raise Refusal(413, cause)
        try:
            async with asyncio.timeout(settings.upload_time_s):
                async for chunk in request.stream():
                    body += chunk
                    self._bytes_held += len(chunk)
                    if len(body) > settings.upload_bytes:
                        raise Refusal(413, cause)
                    if self._bytes_held > settings.all_bodies_bytes and len(body) > _QUICK_BYTES:
                        raise Refusal(503, _BUSY)
        except TimeoutError:
            cause = f"The request did not arrive within {settings.upload_time_s:g} s."
            raise Refusal(408, cause) from None

    async def _wait(self, pool: _Pool, call: Call, request: Request) -> Reply | None:
        """A call leaves the queue if its client goes away, or if it has waited too long."""
        limit_s = self._settings.time_limit_s
        try:
            future = pool.submit(call, limit_s, counts_as=1 + len(call.body) // _BYTES_AS_A_CALL)
        except Full:
            raise Refusal(503, _BUSY) from None
        done, left = asyncio.wrap_future(future), asyncio.ensure_future(request.receive())
        try:
            await asyncio.wait(
                (done, left), timeout=max(limit_s, 60), return_when=asyncio.FIRST_COMPLETED
            )
            if future.cancel():
                raise ClientDisconnect if left.done() else Refusal(503, _BUSY)
            return await done
        except TimedOut:
            cause = (
                f"The work was stopped at this server's limit of {limit_s:g} s. Ask for less at "
                "once, or use the command line."
            )
            return refused(422, [Fault(cause)], "time limit")
        except (WorkerDied, InputError):
            return refused(503, [Fault(_DIED)], "worker died")
        finally:
            done.cancel()
            left.cancel()
