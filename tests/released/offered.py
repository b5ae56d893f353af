"""The names on offer: in Python, in `--help`, in the OpenAPI description and in the forms.

A set is written as a dict, so that it may gain members.
"""

import dataclasses
import inspect
import re
import typing
from html.parser import HTMLParser
from importlib import import_module
from unittest import mock

import seiscode

_LIMITS = ("minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum")


def python_names():
    found = {}
    for module in map(import_module, ("seiscode", "seiscode.vibration")):
        for name in module.__all__:
            found[f"{module.__name__}.{name}"] = _described(getattr(module, name))
    error = seiscode.InputError("A cause.")
    found["seiscode.InputError"]["attributes"] |= {name: {} for name in vars(error)}
    return found


def _described(thing, within=()):
    """Classes are known by what they offer, and not by their names or homes."""
    if inspect.isclass(thing):
        return _signature(thing) | {"attributes": _attributes(thing, within)}
    if not callable(thing):
        return {}
    returned = _returned(_hints(thing).get("return"), within)
    return _signature(thing) | returned


def _hints(thing):
    """A name that is imported for the type checker alone is not one of our classes."""
    unknown = {}
    while True:
        try:
            return typing.get_type_hints(thing, localns=unknown or None)
        except NameError as error:
            if error.name in unknown:
                raise
            unknown[error.name] = mock.Mock()


def _signature(function):
    try:
        parameters = [
            p for p in inspect.signature(function).parameters.values() if p.name != "self"
        ]
    except ValueError:
        return {}
    described = {}
    for place, p in enumerate(parameters):
        kind = p.kind.name.lower().replace("_", " ")
        where = "" if p.kind in (p.KEYWORD_ONLY, p.VAR_KEYWORD) else f" {place}"
        plain = p.default.tolist() if hasattr(p.default, "tolist") else p.default
        described[p.name] = kind + where + ("" if p.default is p.empty else f" = {plain!r}")
    required = " ".join(p.name for p in parameters if p.default is p.empty)
    return {"parameters": described, "required": required}


def _returned(hint, within):
    found = {}
    for each in _classes_in(hint):
        if each not in within:
            found |= _attributes(each, within)
    return {"gives": found} if found else {}


def _classes_in(hint):
    if getattr(hint, "__module__", "").startswith("seiscode") and inspect.isclass(hint):
        yield hint
    for inner in typing.get_args(hint):
        yield from _classes_in(inner)


def _attributes(kind, within):
    within, hints = (*within, kind), _hints(kind)
    fields = [f.name for f in dataclasses.fields(kind)] if dataclasses.is_dataclass(kind) else hints
    found = {name: _returned(hints[name], within) for name in fields}
    for base in reversed(kind.__mro__):
        for name, member in vars(base).items() if base.__module__.startswith("seiscode") else ():
            getter = getattr(member, "fget", None) or getattr(member, "func", None)
            if getter:
                found[name] = _returned(_hints(getter).get("return"), within)
            elif inspect.isroutine(member) and not name.startswith("_"):
                found[name] = _described(getattr(kind, name), within)
            else:
                found.setdefault(name, {})
    return {name: about for name, about in found.items() if not name.startswith("_")}


def commands(folder):
    def listed(text):
        return re.findall(r"^ {2}([a-z][\w-]*)(?:  |$)", text, re.M)

    top = folder.run("--help")["stdout"]
    found = {name: _usage(folder.run(f"{name} --help")["stdout"]) for name in listed(top)}
    calculators = re.findall(r"^([\w-]+)  +(.+)", folder.run("calc")["stdout"], re.M)
    found["calc"]["calculators"] = dict(calculators)
    return found | {"": _usage(top)}


def _usage(text):
    usage = text.partition("\n\n")[0].partition("[OPTIONS]")[2].split()
    marks = {"optional": "[", "many": "..."}
    arguments = [{name: True for name, mark in marks.items() if mark in word} for word in usage]
    options = re.findall(r"^ {2}(?:-\w, )?(--[\w-]+)(?: / --[\w-]+)?( \S)?", text, re.M)
    flags = {flag: "value" if value else "switch" for flag, value in options}
    return {"arguments": arguments, "flags": flags}


def routes(service):
    api = service.client.get("api/v1/openapi.json").json()
    found = {}
    for path, methods in api["paths"].items():
        for method, about in methods.items():
            bodies = about.get("requestBody", {}).get("content", {})
            found[f"{method.upper()} {path}"] = {
                "parameters": {
                    p["name"]: _keys(p["schema"], api) for p in about.get("parameters", ())
                },
                "body": {kind: _keys(body["schema"], api) for kind, body in bodies.items()},
                "replies": dict.fromkeys(about["responses"]["200"].get("content", ())),
            }
    return found


def _keys(schema, api):
    """What a schema accepts. Its alternatives are merged, so that their order does not count."""
    forms = list(_alternatives(schema, api))
    found = {}
    for form in forms:
        name = form.get("properties", {}).get("code", {})
        codes = name.get("enum") or [name.get("const", name.get("default"))]
        is_building = "storeys" in form.get("properties", {})
        label = f"building to {codes[0]}" if is_building else form.get("type")
        if label:
            found.setdefault(label, {}).update(_form(form, api))
        if form.get("default") not in (None, [], {}):
            found["default"] = form["default"]
    return found


def _form(form, api):
    found = {limit: form[limit] for limit in _LIMITS if limit in form}
    if choices := form.get("enum") or ([form["const"]] if "const" in form else ()):
        found["choices"] = dict.fromkeys(map(str, choices))
    if "items" in form:
        found["items"] = _keys(form["items"], api)
    if "properties" in form:
        found["required"] = " ".join(sorted(form.get("required", ())))
        found["keys"] = {key: _keys(inner, api) for key, inner in form["properties"].items()}
    return found


def _alternatives(schema, api):
    if "$ref" in schema:
        yield from _alternatives(api["components"]["schemas"][schema["$ref"].split("/")[-1]], api)
    for inner in (*schema.get("anyOf", ()), *schema.get("oneOf", ()), *schema.get("allOf", ())):
        yield from _alternatives(inner, api)
    yield schema


class _Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.fields, self.links, self._table = {}, [], ""
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        about = dict(attributes)
        self._table = about.get("data-table", self._table)
        for kind in ("key", "upload", "column"):
            if name := about.get(f"data-{kind}"):
                self.fields[f"{self._table}.{name}" if kind == "column" else name] = kind
        if tag == "a" and re.fullmatch(r"[\w-]+", about.get("href", "")):
            self.links.append(about["href"])


def pages(service):
    """The first page, and every page that it leads to, with the fields of its form."""
    home = _Page(service.client.get("").text)
    codes = re.findall(r"<option data-family[^>]*>([^<]+)", service.client.get("building").text)
    found = {}
    for path in ("", *sorted(set(home.links)), *(f"building?code={code}" for code in codes)):
        reply = service.client.get(path)
        found[f"/{path}"] = {"status": reply.status_code, "fields": _Page(reply.text).fields}
    return found
