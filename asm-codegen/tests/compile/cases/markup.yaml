openapi: 3.1.0
info: {title: Cases, version: "1"}
paths:
  /shelf:
    put:
      operationId: store
      tags: [calls]
      requestBody: {required: true, content: {application/xml: {schema: {$ref: "#/components/schemas/Shelf"}}}}
      responses: {"200": {description: ok, content: {application/xml: {schema: {$ref: "#/components/schemas/Shelf"}}}}}
components:
  schemas:
    Shelf:
      type: object
      xml: {name: shelf}
      required: [code, label, books]
      properties:
        code: {$ref: "#/components/schemas/Code"}
        serial: {type: integer, format: int32, readOnly: true}
        label: {type: string}
        built: {type: string, format: date}
        books: {$ref: "#/components/schemas/Books"}
    Code: {type: string, xml: {name: ref, attribute: true}}
    Books: {type: array, xml: {name: all, wrapped: true}, items: {$ref: "#/components/schemas/Book"}}
    Book: {type: object, xml: {name: volume}, properties: {title: {type: string}}}
