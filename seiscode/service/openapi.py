"""The OpenAPI description, made from the table of jobs."""

from typing import Any

from pydantic import BaseModel
from pydantic.json_schema import JsonSchemaMode, models_json_schema

from seiscode.codes.registry import CODE_NAMES, schema_for
from seiscode.jobs.job import Job
from seiscode.jobs.request import FileInput
from seiscode.report.json_data import Json
from seiscode.service.examples import example_files
from seiscode.service.messages import JSON, MULTIPART
from seiscode.service.outputs import MEDIA_TYPES
from seiscode.service.replies import Errors, Health
from seiscode.service.routes import JOBS, route_of
from seiscode.service.settings import Settings
from seiscode.version import __version__

API = "/api/v1"
REFUSALS = {
    400: "The multipart body is broken.",
    401: "The token is missing or wrong.",
    403: "The request came from another site's page.",
    406: "This server cannot make PDFs.",
    408: "The body was too slow to arrive.",
    413: "The request is too large.",
    415: "The body is neither JSON nor a multipart form.",
    421: "The server does not answer to this host name.",
    422: "Bad input, or more work than the time limit allows.",
    503: "The server is full, or a worker died. Try again after Retry-After seconds.",
}
_REF = "#/components/schemas/"
_BINARY = {"type": "string", "format": "binary"}
_FILE = {
    "description": "A file inside JSON: its text, or its bytes in base64.",
    "type": "object",
    "properties": {key: {"type": "string"} for key in ("name", "text", "base64")},
    "oneOf": [{"required": ["text"]}, {"required": ["base64"]}],
    "additionalProperties": False,
}


def describe_api(settings: Settings) -> Json:
    buildings = list(dict.fromkeys(map(schema_for, CODE_NAMES)))
    models: list[type[BaseModel]] = [Errors, Health, *buildings]
    for job in JOBS.values():
        models += filter(None, (*job.models(local=False), route_of(job).reply))
    mode: JsonSchemaMode = "validation"
    found, top = models_json_schema([(m, mode) for m in models], ref_template=_REF + "{model}")
    refs = {model: ref for (model, _), ref in found.items()}
    schemas = {**top["$defs"], "File": _FILE}
    schemas["AnyBuilding"] = {"anyOf": [refs[schema] for schema in buildings]}
    for schema in buildings:
        _named(schemas, refs[schema])["properties"].pop("records", None)
    paths: Json = {}
    for job in JOBS.values():
        reply = route_of(job).reply
        options = [_named(schemas, refs[model]) for model in job.models(local=False)]
        operation = _operation(job, options, refs[reply] if reply else _ref("AnyBuilding"))
        paths[f"{API}/{job.name}"] = {"post": operation}
    paths[f"{API}/examples/{{name}}"] = {"get": _examples()}
    health = {"200": _reply("It is running. No token is needed.", {JSON: refs[Health]})}
    paths[f"{API}/health"] = {
        "get": {"operationId": "health", "summary": "Health", "responses": health, "security": []}
    }
    return {
        "openapi": "3.1.0",
        "info": {"title": "seiscode", "version": __version__},
        "servers": [{"url": settings.prefix or "/"}],
        "paths": paths,
        "security": [{"token": []}] if settings.token else [],
        "components": {
            "schemas": schemas,
            "securitySchemes": {"token": {"type": "http", "scheme": "bearer"}},
        },
    }


def _ref(name: str) -> Json:
    return {"$ref": _REF + name}


def _named(schemas: Json, ref: Json) -> Any:
    return schemas[ref["$ref"].removeprefix(_REF)]


def _reply(description: str, schemas: Json) -> Json:
    return {"description": description, "content": {k: {"schema": v} for k, v in schemas.items()}}


def _refusals(meanings: dict[int, str]) -> Json:
    return {str(status): _reply(text, {JSON: _ref("Errors")}) for status, text in meanings.items()}


def _operation(job: Job, options: list[Json], result: Json) -> Json:
    route = route_of(job)
    keys = {k: v for model in options for k, v in model.get("properties", {}).items()}

    def body(as_json: bool) -> Json:
        uploads = {upload.name: _upload(upload, as_json) for upload in job.files}
        required = [upload.name for upload in job.files if upload.required]
        return options[0] | {
            "properties": uploads | keys,
            "required": required + options[0].get("required", []),
        }

    as_json = {"schema": _ref("AnyBuilding") if route.body_is_building else body(as_json=True)}
    content = {
        JSON: as_json | ({"example": route.example} if route.example else {}),
        MULTIPART: {"schema": body(as_json=False)},
    }
    formats = {"type": "string", "enum": list(route.formats), "default": route.formats[0]}
    replies = {MEDIA_TYPES[name]: result if name == "json" else _BINARY for name in route.formats}
    return {
        "operationId": job.name.replace("-", "_"),
        "summary": job.title,
        "description": job.summary,
        "parameters": [{"name": "format", "in": "query", "schema": formats}],
        "requestBody": {"required": True, "content": content},
        "responses": {"200": _reply("The result, as asked for.", replies), **_refusals(REFUSALS)},
    }


def _upload(upload: FileInput, as_json: bool) -> Json:
    forms: list[Json] = [_ref("File") if as_json else _BINARY]
    forms += [_ref("AnyBuilding")] * (as_json and upload.kind == "building")
    one = {"anyOf": forms} if forms[1:] else forms[0]
    several = {"type": "array", "items": one, "minItems": int(upload.required)}
    schema = one if not upload.many else {"anyOf": [one, several]} if as_json else several
    return schema | {"title": upload.label, "description": upload.note}


def _examples() -> Json:
    names = {"type": "string", "enum": list(example_files())}
    refusals = {404: "There is no such example.", 401: REFUSALS[401]}
    return {
        "operationId": "example",
        "summary": "An example building or record",
        "parameters": [{"name": "name", "in": "path", "required": True, "schema": names}],
        "responses": {
            "200": _reply("The file.", {"application/octet-stream": _BINARY}),
            **_refusals(refusals),
        },
    }
