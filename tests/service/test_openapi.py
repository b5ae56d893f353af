"""Schemathesis makes requests from the description, valid and not. None may end in a 5xx."""

from copy import deepcopy

import pytest
import schemathesis
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi.checks import (
    content_type_conformance,
    response_schema_conformance,
    status_code_conformance,
)

from seiscode.service.routes import JOBS
from tests.service.serving import PATIENCE_S, TOKEN

SIGNED = {"Authorization": f"Bearer {TOKEN}"}
CHECKS = [
    not_a_server_error,
    status_code_conformance,
    content_type_conformance,
    response_schema_conformance,
]
EXAMPLES = {"check": 40}
OTHER_EXAMPLES = 4


@pytest.fixture(scope="module")
def schemas(server):
    """The whole description, and one whose only building is the example, to spare time."""
    # With the token described, many requests would try a wrong one and never reach a worker.
    whole = server.client.get("api/v1/openapi.json").json() | {"security": []}
    slim = deepcopy(whole)
    slim["components"]["schemas"]["AnyBuilding"] = {"const": JOBS["check"].route.example}
    return schemathesis.openapi.from_dict(whole), schemathesis.openapi.from_dict(slim)


def test_the_description_is_valid(schemas):
    schemas[0].validate()


@pytest.mark.parametrize("job", JOBS)
def test_generated_requests_never_fail_the_server(schemas, server, job):
    whole, slim = schemas
    operation = (whole if job in ("check", "convert") else slim)[f"/api/v1/{job}"]["POST"]
    query = {"format": JOBS[job].route.formats[0]}
    modes = (operation.as_strategy(mode, query=query) for mode in schemathesis.GenerationMode)

    @settings(
        max_examples=EXAMPLES.get(job, OTHER_EXAMPLES),
        suppress_health_check=list(HealthCheck),
        phases=[Phase.generate],
    )
    @given(st.one_of(*modes))
    def send(case):
        case.call_and_validate(
            base_url=server.url, headers=SIGNED, checks=CHECKS, timeout=PATIENCE_S
        )

    send()
