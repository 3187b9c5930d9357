openapi: 3.1.0
info: {title: Cases, version: "1"}
paths:
  /run:
    post:
      operationId: run
      tags: [calls]
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/Settings"}}}}
      responses: {"200": {description: ok, content: {application/json: {schema: {$ref: "#/components/schemas/Outcome"}}}}}
  /echo:
    post:
      operationId: echo
      tags: [calls]
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/Settings"}}}}
      responses: {"200": {description: ok, content: {application/json: {schema: {$ref: "#/components/schemas/Settings"}}}}}
components:
  schemas:
    Outcome: {oneOf: [{$ref: "#/components/schemas/Worked"}, {$ref: "#/components/schemas/Failed"}]}
    Worked: {type: object, required: [ok], properties: {ok: {const: true}, text: {type: string}}}
    Failed: {type: object, required: [ok], properties: {ok: {type: boolean, enum: [false]}, text: {type: string}}}
    Level: {enum: [1, 2, auto]}
    Switch: {enum: [true, false, inherit]}
    Settings:
      type: object
      properties:
        level: {$ref: "#/components/schemas/Level"}
        switches: {type: array, items: {$ref: "#/components/schemas/Switch"}}
        listed: {enum: [a, null]}
        either: {oneOf: [{type: string}, {const: null}]}
        joined: {allOf: [{type: [string, "null"]}]}
