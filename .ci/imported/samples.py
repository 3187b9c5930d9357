"""Makes values that fit the schemas of an OpenAPI 3 document."""

import re
from typing import Any

Json = Any

BY_FORMAT: dict[str, str] = {
    "uuid": "6f1c1b0e-5c1d-4a63-9d57-2b5a0c8e7f11",
    "date": "2024-02-29",
    "date-time": "2024-02-29T12:30:00Z",
    "email": "ann@example.com",
    "ip": "192.0.2.7",
    "ipv4": "192.0.2.7",
    "ipv6": "2001:db8::7",
    "byte": "c2FtcGxl",
    "binary": "some bytes",
}

# The first that fits a string's pattern is used. The very first needs escaping wherever it goes.
TEXTS: list[str] = ["día 1+1&x=y", "sample", "a.b", "a:b", "1.2.3"]

# Below this depth, only required properties are made, so that a recursive schema ends.
FULL_DEPTH = 6


class Samples:
    """`turn` chooses among the alternatives of each `enum`, `oneOf` and `anyOf`."""

    def __init__(self, document: Json, turn: int) -> None:
        self.document = document
        self.turn = turn

    def resolve(self, node: Json) -> Json:
        while "$ref" in node:
            pointer, node = node["$ref"], self.document
            for key in pointer.split("/")[1:]:
                node = node[key]
        return node

    def of(self, schema: Json, depth: int = 0) -> Json:
        schema = self.resolve(schema)
        if "enum" in schema:
            return self.choose(schema["enum"])
        if alternatives := schema.get("oneOf") or schema.get("anyOf"):
            return self.of(self.choose(alternatives), depth)
        if "allOf" in schema:
            parts = [self.of(part, depth) for part in schema["allOf"]]
            return parts[0] if len(parts) == 1 else {k: v for part in parts for k, v in part.items()}
        match schema.get("type"):
            case "array":
                count = max(schema.get("minItems", 0), 1 if schema.get("uniqueItems") else 2)
                return [self.of(schema.get("items", {}), depth + 1)] * min(count, schema.get("maxItems", count))
            case "integer":
                return max(schema.get("minimum", 0), min(schema.get("maximum", 7), 7))
            case "number":
                return 1.5
            case "boolean":
                return self.turn % 2 == 0
            case "string":
                return text(schema)
        return self.object(schema, depth)

    def object(self, schema: Json, depth: int) -> Json:
        members = {
            name: self.of(member, depth + 1)
            for name, member in schema.get("properties", {}).items()
            if depth < FULL_DEPTH or name in schema.get("required", [])
        }
        if not members and isinstance(schema.get("additionalProperties"), dict):
            members["key"] = self.of(schema["additionalProperties"], depth + 1)
        return members

    def choose(self, alternatives: list[Json]) -> Json:
        return alternatives[self.turn % len(alternatives)]


def text(schema: Json) -> str:
    if schema.get("format") in BY_FORMAT:
        return BY_FORMAT[schema["format"]]
    if "pattern" not in schema:
        return TEXTS[0]
    candidates = [schema.get("example", ""), *TEXTS]
    return next(it for it in candidates if it and re.search(schema["pattern"], it))
