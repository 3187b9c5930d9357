openapi: 3.1.0
info: {title: Access, version: "1"}
components:
  securitySchemes:
    token: {type: http, scheme: bearer}
    login: {type: http, scheme: basic}
    key: {type: apiKey, in: query, name: key}
  schemas:
    Range: {properties: {lo: {type: integer}}}
paths:
  /staff: {get: {tags: [t], operationId: staff, security: [{token: []}], responses: {204: {description: ok}}}}
  /owner: {get: {tags: [t], operationId: owner, security: [{login: []}], responses: {204: {description: ok}}}}
  /feed: {get: {tags: [t], operationId: feed, security: [{key: []}], responses: {204: {description: ok}}}}
  /moved: {get: {tags: [t], operationId: moved, servers: [{url: /v2}], responses: {204: {description: ok}}}}
  /file:
    get:
      operationId: file
      tags: [t]
      responses: {200: {description: ok, content: {application/octet-stream: {}}}, 304: {description: same}}
  /search:
    post:
      operationId: search
      tags: [t]
      requestBody:
        content:
          application/x-www-form-urlencoded:
            schema: {properties: {from: {$ref: "#/components/schemas/Range"}, to: {$ref: "#/components/schemas/Range"}}}
      responses: {204: {description: ok}}
  /note:
    patch:
      operationId: merge
      tags: [t]
      requestBody:
        required: true
        content:
          application/merge-patch+json:
            schema: {title: NoteEdit, properties: {title: {type: string}, text: {type: string}, tag: {type: string}}}
      responses: {204: {description: ok}}
