openapi: 3.1.0
info: {title: Cases, version: "1"}
paths:
  /echo:
    post:
      operationId: echo
      tags: [calls]
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/All"}}}}
      responses: {"200": {description: ok, content: {application/json: {schema: {$ref: "#/components/schemas/All"}}}}}
components:
  schemas:
    All:
      type: object
      properties:
        states: {type: array, items: {$ref: "#/components/schemas/State"}}
        pair: {items: [{type: string}, {type: integer}]}
        animal: {$ref: "#/components/schemas/Animal"}
        by_id: {$ref: "https://example.com/schemas/point"}
        by_anchor: {$ref: "#spot"}
        copy: {$ref: "#/components/schemas/Twin"}
        labels: {$ref: "#/components/schemas/Labels"}
    State:
      oneOf:
        - {type: string, enum: [Started, Stopped]}
        - {type: object, required: [Failed], properties: {Failed: {$ref: "#/components/schemas/Point"}}}
        - {type: object, required: [Waiting], properties: {Waiting: {type: integer}}}
    Animal:
      type: object
      properties: {kind: {type: string}}
      discriminator: {propertyName: kind, mapping: {meow: shapes_cat.yaml}}
    Point:
      $id: https://example.com/schemas/point
      $anchor: spot
      type: object
      required: [x]
      properties: {x: {type: integer}}
    Twin: {type: object, properties: {$ref: "#/components/schemas/Point/properties"}}
    Labels:
      type: object
      patternProperties: {"^n_": {type: integer}}
      additionalProperties: {type: string}
