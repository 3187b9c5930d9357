"""Holds an imported client to the document that it came from, with openapi-core as the judge.

Usage: validate.py DOCUMENT CALLER

CALLER is the program that the example `write_caller` of asm-codegen writes. It makes one call for
each run. Every operation is called with values made from the document's schemas. The request must
be valid and carry those values, and the client must read the reply without losing any of it.
"""

import json
import subprocess
import sys
import threading
from collections.abc import Iterator
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import parse_qsl, unquote, urlsplit

import yaml
from openapi_core import Config, OpenAPI
from openapi_core.testing import MockRequest, MockResponse
from samples import TEXTS, Json, Samples
from werkzeug.datastructures import MultiDict

METHODS = ["get", "put", "post", "delete", "options", "head", "patch", "trace"]
FORM = "application/x-www-form-urlencoded"
# The client sets these itself: the first two on a paged call, and the last from its credentials.
CLIENTS_OWN = {"query:limit", "query:page_token", "header:api_key"}
TURNS = 3


@dataclass
class Case:
    """One call: what the client is given, what it is answered, and what arrived."""

    route: str
    inputs: dict[str, Json]
    status: int
    reply: Json
    requests: list[MockRequest] = field(default_factory=list)


def cases(document: Json, turn: int) -> Iterator[Case]:
    samples = Samples(document, turn)
    for path, item in document["paths"].items():
        for method in filter(item.__contains__, METHODS):
            operation = item[method]
            parameters = map(samples.resolve, item.get("parameters", []) + operation.get("parameters", []))
            inputs = {f"{it['in']}:{it['name']}": samples.of(it["schema"]) for it in parameters}
            # A header has no escapes, and Python reads it as Latin-1.
            inputs |= {k: "sample" for k, v in inputs.items() if k.startswith("header:") and v == TEXTS[0]}
            content = samples.resolve(operation.get("requestBody", {})).get("content", {})
            if media_type := min(content, key=lambda it: "json" not in it, default=None):
                body = samples.of(content[media_type]["schema"])
                is_form = media_type == FORM
                inputs |= {f"form:{k}": v for k, v in body.items()} if is_form else {"body:body": body}
            yield Case(f"{method.upper()} {path}", inputs, *reply(samples, operation))


def reply(samples: Samples, operation: Json) -> tuple[int, Json]:
    """The first success or redirect that the operation documents, or else a bare 200."""
    for status, response in operation["responses"].items():
        if str(status).isdigit() and 200 <= int(status) < 400:
            content = samples.resolve(response).get("content", {}).get("application/json")
            return int(status), samples.of(content["schema"]) if content else None
    return 200, None


class Server(HTTPServer):
    case: Case
    # Requests are shown to the validator as if they had gone to the document's own server.
    origin: str


class Handler(BaseHTTPRequestHandler):
    server: Server

    def answer(self) -> None:
        case, url = self.server.case, urlsplit(self.path)
        body = self.rfile.read(int(self.headers.get("content-length", 0)))
        case.requests.append(
            MockRequest(
                self.server.origin,
                self.command.lower(),
                unquote(url.path),
                args=MultiDict(parse_qsl(url.query, keep_blank_values=True)),
                headers=dict(self.headers),
                data=body or None,
                content_type=self.headers.get("content-type", ""),
            )
        )
        text = b"" if case.reply is None else json.dumps(case.reply).encode()
        self.send_response(case.status)
        self.send_header("content-type", "application/json")
        self.send_header("content-length", str(len(text)))
        self.end_headers()
        self.wfile.write(text)

    def log_message(self, *_: object) -> None:
        pass


for name in METHODS:
    setattr(Handler, f"do_{name.upper()}", Handler.answer)


def as_text(value: Json) -> Json:
    """A value in a form that is the same before it is sent and after the validator has typed it."""
    if isinstance(value, dict):
        return {key: as_text(member) for key, member in value.items()}
    if isinstance(value, list):
        return [as_text(item) for item in value]
    if hasattr(value, "isoformat"):
        return value.isoformat().replace("+00:00", "Z")
    return value.decode() if isinstance(value, bytes) else str(value)


def request_faults(api: OpenAPI, case: Case, unused: list[str]) -> Iterator[str]:
    request = case.requests[0]
    result = api.unmarshal_request(request)
    yield from (f"invalid request: {error!r}: {error.__cause__}" for error in result.errors)
    for key, given in case.inputs.items():
        location, name = key.split(":", 1)
        if key in unused:
            if key not in CLIENTS_OWN:
                yield f"the client has no input for {key}"
            continue
        if location == "body":
            arrived = json.loads(request.body) if "json" in request.content_type else request.body
        elif location == "form":
            arrived = (result.body or {}).get(name)
        else:
            arrived = getattr(result.parameters, location).get(name)
        if as_text(arrived) != as_text(given):
            yield f"{key} was {given!r}, but arrived as {arrived!r}"


def reply_faults(api: OpenAPI, case: Case, outcome: Json) -> Iterator[str]:
    if case.status >= 300:
        # A redirect without a place to go is not followed. Its status is in the error.
        if outcome.get("status") != case.status:
            yield f"a {case.status} gave {outcome}"
    elif "error" in outcome:
        yield outcome["error"]
    elif case.reply is not None:
        response = MockResponse(json.dumps(case.reply).encode(), status_code=case.status)
        errors = api.unmarshal_response(case.requests[0], response).errors
        # The samples have no reply headers.
        yield from (f"invalid sample: {it!r}: {it.__cause__}" for it in errors if "Header" not in repr(it))
        expected = case.reply[outcome["items"]] if outcome.get("items") else case.reply
        if outcome["value"] != expected:
            yield f"the reply was {expected}, but was read as {outcome['value']}"
        if outcome["untyped"]:
            yield f"the models lack {outcome['untyped']}"


def faults(api: OpenAPI, server: Server, caller: str, case: Case) -> list[str]:
    server.case = case
    command = [caller, f"http://127.0.0.1:{server.server_port}", case.route]
    run = subprocess.run(command, check=False, input=json.dumps(case.inputs), capture_output=True, text=True, timeout=60)
    if run.returncode != 0 or len(case.requests) != 1:
        return [f"{len(case.requests)} requests; {run.stdout}{run.stderr}"]
    outcome = json.loads(run.stdout)
    return [*request_faults(api, case, outcome["unused"]), *reply_faults(api, case, outcome)]


def main(path: str, caller: str) -> int:
    with open(path, encoding="utf-8") as file:
        document = json.load(file) if path.endswith(".json") else yaml.safe_load(file)
    # openapi-core refuses a parameter whose format it does not know.
    config = Config(extra_format_validators={"uint64": lambda it: 0 <= it < 2**64})
    api, server = OpenAPI.from_dict(document, config), Server(("127.0.0.1", 0), Handler)
    own = urlsplit(document.get("servers", [{"url": ""}])[0]["url"])
    server.origin = f"{own.scheme}://{own.netloc}" if own.netloc else "http://localhost"
    threading.Thread(target=server.serve_forever, daemon=True).start()

    all_cases = [case for turn in range(TURNS) for case in cases(document, turn)]
    found = [f"{case.route}: {it}" for case in all_cases for it in faults(api, server, caller, case)]
    for line in dict.fromkeys(found):
        print(line)
    print(f"{path}: {len(all_cases) // TURNS} operations, {len(all_cases)} calls, {len(found)} faults")
    return 1 if found or not all_cases else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
