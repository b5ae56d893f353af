"""The pages. Each stands at the top level and links relatively, so any path prefix works."""

import hashlib
import json
from collections.abc import Callable
from functools import cache, partial
from itertools import count
from typing import Any

from fastapi import FastAPI, Request, Response
from fastapi.responses import HTMLResponse
from jinja2 import Environment, FileSystemLoader, StrictUndefined

from seiscode.building.fields import MAX_STOREYS
from seiscode.codes.registry import CODE_NAMES, DEFAULT_CODE, code_named
from seiscode.jobs.job import Job
from seiscode.jobs.request import MAX_CASES
from seiscode.report.html import scoped_css
from seiscode.report.json_data import Json
from seiscode.resources import bundled
from seiscode.service import forms
from seiscode.service.examples import example_buildings
from seiscode.service.openapi import REFUSALS
from seiscode.service.routes import BUILDING_FORM, JOBS
from seiscode.service.settings import MAX_FILES, Settings
from seiscode.version import __version__

_MEDIA_TYPES = {".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}


def add_pages(app: FastAPI, settings: Settings, description: Callable[[], Json]) -> None:
    @cache
    def page(template: str, name: str) -> str:
        about: dict[str, Any] = {"here": name, "settings": settings}
        if template == "building":
            about |= {"here": template, "job": BUILDING_FORM, "code": name}
            about |= {"groups": list(forms.building_groups(name)), "hints": code_named(name).hints}
        elif template == "job":
            about |= {"job": JOBS[name], "hints": forms.job_hints(JOBS[name])}
        elif template == "docs":
            about["api"] = description()
        return _render(template, **about)

    @app.get("/")
    def home() -> Response:
        return HTMLResponse(page("home", ""))

    @app.get("/building")
    def building(request: Request) -> Response:
        code = request.query_params.get("code", DEFAULT_CODE)
        return HTMLResponse(page("building", code)) if code in CODE_NAMES else not_found(request)

    @app.get("/docs")
    def docs() -> Response:
        return HTMLResponse(page("docs", "docs"))

    def form_of(job: Job) -> Callable[[], Response]:
        return lambda: HTMLResponse(page("job", job.name))

    for job in JOBS.values():
        if job.form and job.form.group:
            app.get(f"/{job.name}")(form_of(job))

    @app.get("/static/{name}")
    async def static(name: str, request: Request) -> Response:
        if name not in _static_files():
            return Response(status_code=404)
        content, media_type, tag = _static_files()[name]
        headers = {"ETag": tag, "Cache-Control": "no-cache"}
        if request.headers.get("if-none-match") == tag:
            return Response(status_code=304, headers=headers)
        return Response(content, 200, headers, media_type)


def not_found(request: Request) -> Response:
    root = "../" * (request.scope["path"].count("/") - 1)
    return HTMLResponse(_render("missing", here="", root=root), 404)


def _render(template: str, root: str = "", **about: Any) -> str:
    page = _environment().get_template(f"{template}.html")
    return page.render(root=root, next_id=count(1).__next__, **about)


@cache
def _static_files() -> dict[str, tuple[bytes, str, str]]:
    """Each one's content, media type and ETag. No request names a path."""
    folder = bundled("templates")
    files = {path.name: path.read_bytes() for path in (folder / "web" / "static").iterdir()}
    files["report.css"] = scoped_css(".report").encode()
    return {
        name: (content, media_type, f'"{hashlib.sha256(content).hexdigest()[:16]}"')
        for name, content in files.items()
        if (media_type := _MEDIA_TYPES.get(name[name.rfind(".") :]))
    }


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=FileSystemLoader(bundled("templates") / "web"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    by_group: dict[str, list[Job]] = {}
    for job in JOBS.values():
        if job.form and job.form.group:
            by_group.setdefault(job.form.group, []).append(job)
    environment.globals.update(
        version=__version__,
        jobs=JOBS,
        by_group=by_group,
        menu=[job for job in JOBS.values() if job.form and job.form.in_menu],
        code_families=forms.code_families,
        common_keys=forms.common_keys(),
        examples=example_buildings(),
        refusals=REFUSALS,
        limits={"files": MAX_FILES, "storeys": MAX_STOREYS, "cases": MAX_CASES},
        job_groups=forms.job_groups,
    )
    environment.filters.update(
        dotted=forms.dotted,
        columns=forms.columns,
        choice_text=forms.choice_text,
        json=json.dumps,
        indented=partial(json.dumps, indent=2),
    )
    return environment
