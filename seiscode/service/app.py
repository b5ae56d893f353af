"""The routes of the API, made from the table of jobs."""

import json
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager
from functools import cache

from fastapi import FastAPI, Request, Response
from starlette.exceptions import HTTPException

from seiscode.jobs.job import Job
from seiscode.service import pages
from seiscode.service.dispatch import Dispatcher
from seiscode.service.examples import example_files
from seiscode.service.guard import HEALTH, Guard, response
from seiscode.service.messages import Refusal, Reply
from seiscode.service.openapi import API, describe_api
from seiscode.service.outputs import VIEWS
from seiscode.service.replies import Health
from seiscode.service.routes import JOBS, PAGE_JOBS, route_of
from seiscode.service.settings import Settings
from seiscode.version import __version__


def create_app(settings: Settings) -> FastAPI:
    dispatcher = Dispatcher(settings)
    pools = dispatcher.quick, dispatcher.heavy

    @asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        for pool in pools:
            pool.keep_warm()
        try:
            yield
        finally:
            for pool in pools:
                pool.close()

    # Bodies are read by workers and not by FastAPI, so the description is made from the jobs too.
    app = FastAPI(lifespan=lifespan, openapi_url=None, redirect_slashes=False)
    app.state.dispatcher = dispatcher
    description = cache(lambda: describe_api(settings))
    app.add_middleware(Guard, settings=settings)
    app.add_exception_handler(HTTPException, _no_route)

    for job in JOBS.values():
        app.post(f"{API}/{job.name}")(_endpoint(dispatcher, job, for_page=False))
    for job in PAGE_JOBS.values():
        app.post(f"/web/{job.name}")(_endpoint(dispatcher, job, for_page=True))

    @app.get(HEALTH)
    async def health() -> Health:
        ready = [pool.workers_ready for pool in pools]
        return Health(
            status="ok" if all(ready) else "starting",
            version=__version__,
            workers=sum(pool.size for pool in pools),
            workers_ready=sum(ready),
            requests_in_hand=sum(pool.unfinished_calls for pool in pools),
        )

    @app.get(f"{API}/openapi.json")
    def openapi() -> Response:
        return response(Reply(json.dumps(description()).encode()))

    @app.get(f"{API}/examples/{{name}}")
    def example(name: str) -> Response:
        if name not in example_files():
            raise Refusal(404, f"The examples are: {', '.join(example_files())}.", "name")
        path = example_files()[name]
        return response(Reply(path.read_bytes(), "application/octet-stream", path.name))

    pages.add_pages(app, settings, description)
    return app


def _endpoint(
    dispatcher: Dispatcher, job: Job, for_page: bool
) -> Callable[[Request], Awaitable[Response]]:
    formats = route_of(job).formats
    views = VIEWS if for_page and job.form else ()

    async def run(request: Request) -> Response:
        if request.query_params.keys() - {"format"}:
            raise Refusal(422, "Only format goes in the query. Put options in the body.", "query")
        format = request.query_params.get("format", formats[0])
        if format not in (*formats, *views):
            raise Refusal(422, f"Give one of: {', '.join(formats)}.", "format")
        return await dispatcher.answer(request, job, format, for_page)

    return run


async def _no_route(request: Request, error: Exception) -> Response:
    assert isinstance(error, HTTPException)
    if error.status_code == 404 and "text/html" in request.headers.get("accept", ""):
        return pages.not_found(request)
    answer = response(Refusal(error.status_code, f"{error.detail}. See the page /docs.").reply)
    answer.headers.update(error.headers or {})
    return answer
