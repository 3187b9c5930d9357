openapi: 3.1.0
info: {title: Servers, version: "1"}
security: [{login: []}, {token: []}]
paths:
  /flows/filter:
    post:
      operationId: filter
      tags: [flows]
      requestBody:
        content: {application/json: {schema: {title: Filter, properties: {tag: {type: string}, offset: {type: integer}, limit: {type: integer}}}}}
      responses: {200: {content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Flow"}}}}}}
  /flows:
    get:
      operationId: list
      tags: [flows]
      parameters: [{name: starting_after, in: query, schema: {type: string}}]
      responses:
        200:
          content:
            application/json:
              schema: {properties: {data: {type: array, items: {$ref: "#/components/schemas/Flow"}}, has_more: {type: boolean}}}
  /flows/events:
    get:
      operationId: watch
      tags: [flows]
      responses: {200: {content: {text/event-stream: {schema: {$ref: "#/components/schemas/Flow"}}}}}
  /flows/lines:
    get:
      operationId: dump
      tags: [flows]
      responses: {200: {content: {application/x-ndjson: {schema: {$ref: "#/components/schemas/Flow"}}}}}
  /flows/first:
    get:
      operationId: first
      tags: [flows]
      responses: {200: {content: {application/json: {schema: {$ref: "#/components/schemas/Flow"}}}}}
components:
  securitySchemes:
    login: {type: oauth2, flows: {clientCredentials: {tokenUrl: /token, scopes: {}}}}
    token: {type: apiKey, in: header, name: Authorization, description: 'API tokens must be prepended with "token" followed by a space.'}
  schemas:
    Flow:
      properties:
        id: {type: string}
        data: {anyOf: [{type: object}, {}, {type: "null"}]}
