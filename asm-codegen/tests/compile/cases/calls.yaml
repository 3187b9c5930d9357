openapi: 3.1.0
info: {title: Calls, version: "1"}
components:
  securitySchemes:
    token: {type: http, scheme: bearer}
    login: {type: http, scheme: basic}
  schemas:
    Pet: {type: object, required: [name], properties: {name: {type: string}, age: {type: integer}}}
paths:
  /list:
    get:
      {tags: [t], operationId: list, security: [{token: []}], parameters: [{name: offset, in: query, schema: {type: integer}}, {name: limit, in: query, schema: {type: integer}}],
       responses: {200: {description: ok, content: {application/json: {schema: {type: object, required: [items], properties: {items: {type: array, items: {$ref: "#/components/schemas/Pet"}}}}}}}}}
  /show:
    get:
      operationId: show
      tags: [t]
      deprecated: true
      security: [{login: []}]
      parameters: [{name: q, in: query, deprecated: true, schema: {type: string}}]
      responses:
        200: {description: ok, content: {application/vnd.acme+json: {schema: {$ref: "#/components/schemas/Pet"}}, video/mp4: {}}}
        304: {description: same}
        409: {description: taken, content: {application/json: {schema: {$ref: "#/components/schemas/Pet"}}}}
        410: {description: gone}
  /find:
    get: {tags: [t], operationId: find, responses: {default: {description: The pet. An error is reported with 404., content: {application/json: {schema: {anyOf: [{$ref: "#/components/schemas/Pet"}, {type: "null"}]}}}}}}
  /ping:
    get: {tags: [t], operationId: ping, servers: [{url: "http://127.0.0.1:9/v2"}], requestBody: {required: true, content: {application/x-www-form-urlencoded: {schema: {type: object}}}}, responses: {200: {description: ok}}}
  /add:
    post:
      operationId: add
      tags: [t]
      requestBody:
        content:
          application/json: {schema: {$ref: "#/components/schemas/Pet"}}
          multipart/form-data: {schema: {type: object, properties: {pets: {type: array, items: {$ref: "#/components/schemas/Pet"}}}}}
      responses: {204: {description: ok}}
