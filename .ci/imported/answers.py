"""Calls every operation of a simulator, and has Schemathesis judge each reply against the original document.

Usage: answers.py DOCUMENT URL

Items are created first and deleted last, so that most calls find what their path names.
"""

import base64
import sys
from collections.abc import Iterator
from http import HTTPStatus
from typing import Any

import schemathesis
from samples import BY_FORMAT, TEXTS, Json, Samples
from schemathesis.checks import not_a_server_error
from schemathesis.core.failures import FailureGroup
from schemathesis.specs.openapi.checks import (
    content_type_conformance,
    response_schema_conformance,
)

ORDER = {"post": 0, "get": 1, "head": 1, "put": 2, "patch": 2, "delete": 3}
PLACES = {"path": "path_parameters", "query": "query", "header": "headers"}
CHECKS = [not_a_server_error, content_type_conformance, response_schema_conformance]
LEAST_SUCCESSES = 0.9
# Gitea types these as text on some routes.
NUMBERS = ("id", "index")
# Any credential will do. The user owns what it creates, so it has the name that paths will hold.
BASIC = "Basic " + base64.b64encode(f"{TEXTS[0]}:any".encode()).decode()


def inputs(samples: Samples, item: Json, operation: Json) -> dict[str, Any]:
    """The required parameters and the body, as the arguments of a case."""
    case: dict[str, Any] = {"path_parameters": {}, "query": {}, "headers": {"api_key": "any"}}
    for parameter in map(samples.resolve, item.get("parameters", []) + operation.get("parameters", [])):
        name, place, value = parameter["name"], parameter["in"], samples.of(parameter.get("schema", parameter))
        if place == "body":
            case |= {"body": value, "media_type": operation.get("consumes", ["application/json"])[0]}
        elif place == "formData":
            case |= {"body": case.get("body", {}) | {name: b"bytes"}, "media_type": "multipart/form-data"}
        elif parameter.get("required") or name == "name":
            case[PLACES[place]][name] = value
    content = samples.resolve(operation.get("requestBody", {})).get("content", {})
    if media_type := min(content, key=lambda name: "json" not in name, default=None):
        case |= {"body": samples.of(content[media_type]["schema"]), "media_type": media_type}
    return case


def paths(first: dict[str, Json], uuids: list[str]) -> Iterator[dict[str, Json]]:
    """The sample's path, and then others with the ids that the simulator may have assigned."""
    yield first
    numbers = [name for name, value in first.items() if isinstance(value, int) or name in NUMBERS and value == TEXTS[0]]
    for number in range(1, 7):
        yield first | dict.fromkeys(numbers, number)
    for uuid in uuids:
        yield {name: uuid if value == BY_FORMAT["uuid"] else value for name, value in first.items()}


def main(path: str, url: str) -> None:
    schema = schemathesis.openapi.from_path(path)
    document, uuids, faults, refused = schema.raw_schema, [], [], []
    samples = Samples(document, 0)
    calls = [(method, route) for route, item in document["paths"].items() for method in item if method in ORDER]
    calls.sort(key=lambda call: (ORDER[call[0]], call[1].count("{") * (-1 if call[0] == "delete" else 1), call[1]))
    for method, route in calls:
        item = document["paths"][route]
        given = inputs(samples, item, item[method])
        given["headers"]["Authorization"] = BASIC if "swagger" in document else "Bearer any"
        for values in paths(given["path_parameters"], uuids):
            case = schema[route][method].Case(**given | {"path_parameters": values})
            reply = case.call(base_url=url + schema.base_path)
            if reply.status_code != 404:
                break
        try:
            # Swagger 2.0 gives a media type even to a reply that has no body, and HTTP allows none with 205.
            documented = samples.resolve(item[method]["responses"].get(str(reply.status_code), {}))
            has_body = documented.keys() & {"schema", "content"} and reply.status_code != HTTPStatus.RESET_CONTENT
            case.validate_response(reply, checks=CHECKS if has_body else CHECKS[:1])
        except FailureGroup as group:
            faults += [f"{method} {route}: {failure.title}: {failure.message[:300]}" for failure in group.exceptions]
        if reply.status_code >= 300:
            refused.append(f"{method} {route}: {reply.status_code} {reply.text[:150]}")
        elif method == "post" and reply.text.startswith("{") and len(str(reply.json().get("id"))) == 36:
            uuids.append(reply.json()["id"])
    print(f"{path}: {len(calls)} operations, {len(refused)} refused, {len(faults)} invalid replies")
    if faults or len(refused) > (1 - LEAST_SUCCESSES) * len(calls):
        sys.exit("\n".join(faults + refused))


if __name__ == "__main__":
    main(*sys.argv[1:])
