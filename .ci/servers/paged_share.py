"""Checks that the import pages most of the lists that look paged, by a rule that is not the importer's.

Usage: paged_share.py GENERATOR DOCUMENT...
"""

import json
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import yaml

LEAST_SHARE = 0.85
POSITION = re.compile(
    "page|pagenumber|offset|skip|first|start(at|index)?|(starting)?after|cursor|marker|(page|next|continuation)token"
)
Node = dict[str, Any]


def load(path: Path) -> Node:
    text = path.read_text()
    return json.loads(text) if path.suffix == ".json" else yaml.load(text, Loader=yaml.CSafeLoader)


def resolve(document: Node, node: Node) -> Node:
    if len(node.get("allOf", [])) == 1:
        return resolve(document, node["allOf"][0])
    if "$ref" not in node:
        return node
    target = document
    for step in node["$ref"].split("/")[1:]:
        target = target[step]
    return resolve(document, target)


def schema_of(document: Node, body: Node) -> Node:
    body = resolve(document, body)
    return resolve(document, next(iter(body.get("content", {}).values()), body).get("schema", {}))


def holds_list(document: Node, schema: Node, depth: int) -> bool:
    members = schema.get("properties", {}).values() if depth else []
    return schema.get("type") == "array" or any(
        holds_list(document, resolve(document, member), depth - 1) for member in members
    )


def looking_paged(document: Node) -> Iterator[str]:
    """The routes that take a position, in their query or their body, and whose reply holds a list."""
    for path, item in document["paths"].items():
        for method in item.keys() & {"get", "post"}:
            operation = item[method]
            parameters = [
                resolve(document, entry) for entry in item.get("parameters", []) + operation.get("parameters", [])
            ]
            names = [parameter["name"] for parameter in parameters if parameter["in"] == "query"]
            names += schema_of(document, operation.get("requestBody", {})).get("properties", {})
            has_position = any(POSITION.fullmatch(re.sub("[^a-z]", "", name.lower())) for name in names)
            if has_position and holds_list(document, schema_of(document, operation["responses"].get("200", {})), 2):
                yield f"{method.upper()} {path}"


def paged(generator: str, document: Path) -> set[str]:
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run([generator, "import", document, "--out", folder], check=True, capture_output=True)
        resources = [
            resource for file in Path(folder).glob("resources/*") for resource in load(file)["resources"].values()
        ]
    operations = (operation for resource in resources for operation in resource["operations"].values())
    return {operation["route"] for operation in operations if "listing" in operation}


def main(generator: str, *documents: str) -> None:
    all_found = all_wanted = 0
    for document in map(Path, documents):
        wanted = set(looking_paged(load(document)))
        found = wanted & paged(generator, document)
        print(f"{document.name}: {len(found)} of {len(wanted)} lists that look paged are paged")
        all_found, all_wanted = all_found + len(found), all_wanted + len(wanted)
    if all_found < LEAST_SHARE * all_wanted or not all_wanted:
        sys.exit(f"error: only {all_found} of {all_wanted} lists are paged")


if __name__ == "__main__":
    main(*sys.argv[1:])
