openapi: 3.1.0
info: {title: Cases, version: "1"}
paths:
  /things/{id}:
    put:
      operationId: store
      tags: [calls]
      parameters:
        - {name: id, in: path, required: true, schema: {type: string, format: uuid}}
        - {name: day, in: query, schema: {type: string, format: date}}
        - {name: since, in: query, schema: {type: string, format: date-time}}
        - {name: sizes, in: query, schema: {type: array, items: {type: integer, format: uint64}}}
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/Thing"}}}}
      responses: {"200": {description: ok, content: {application/json: {schema: {$ref: "#/components/schemas/Thing"}}}}}
components:
  schemas:
    Thing:
      type: object
      properties:
        id: {type: string, format: uuid}
        day: {type: string, format: date}
        at: {type: string, format: date-time}
        small: {type: integer, format: int32}
        big: {type: integer, format: uint64}
        data: {type: string, format: byte}
        price: {type: number, format: decimal}
        total: {type: string, format: decimal}
