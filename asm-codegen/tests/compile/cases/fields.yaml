openapi: 3.1.0
info: {title: Cases, version: "1"}
paths:
  /pet:
    get:
      operationId: fetch
      tags: [calls]
      responses: {"200": {description: ok, content: {application/json: {schema: {$ref: "#/components/schemas/Pet"}}}}}
  /store:
    put:
      operationId: store
      tags: [calls]
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/Pet"}}}}
      responses: {"200": {description: ok, content: {application/json: {schema: {$ref: "#/components/schemas/Pet"}}}}}
  /edit:
    patch:
      operationId: edit
      tags: [calls]
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/PetEdit"}}}}
      responses: {"200": {description: ok, content: {application/json: {schema: {$ref: "#/components/schemas/PetEdit"}}}}}
  /pay:
    post:
      operationId: pay
      tags: [calls]
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/Payment"}}}}
      responses: {"200": {description: ok, content: {application/json: {schema: {$ref: "#/components/schemas/Payment"}}}}}
  /pets:
    get:
      operationId: pets
      tags: [calls]
      parameters: [{name: offset, in: query, schema: {type: integer, format: int32}}, {name: limit, in: query, schema: {type: integer, format: int32}}]
      responses: {"200": {description: ok, content: {application/json: {schema: {$ref: "#/components/schemas/Pets"}}}}}
components:
  schemas:
    Pet:
      type: object
      required: [id, name, owner, nick, password, tags]
      properties:
        id: {type: integer, readOnly: true}
        name: {type: string}
        owner: {$ref: "#/components/schemas/Owner"}
        nick: {type: [string, "null"]}
        password: {type: string, writeOnly: true}
        tags: {type: array, items: {type: string}}
        friends: {type: array, items: {$ref: "#/components/schemas/Owner"}}
        legs: {type: integer, deprecated: true}
    Owner: {type: object, required: [name], properties: {name: {type: string}}}
    Pets: {type: object, required: [items], properties: {items: {type: array, items: {$ref: "#/components/schemas/Owner"}}}}
    Loop: {type: object, deprecated: true, required: [next], properties: {next: {$ref: "#/components/schemas/Loop"}}}
    Named: {type: object, properties: {name: {type: string}}}
    Titled: {allOf: [{$ref: "#/components/schemas/Named"}, {required: [name], properties: {title: {type: string}}}]}
    PetEdit:
      type: object
      properties:
        name: {type: string}
        nick: {type: [string, "null"]}
        age: {type: [integer, "null"]}
        tags: {type: [array, "null"], items: {type: string}}
        owner: {anyOf: [{$ref: "#/components/schemas/Owner"}, {type: "null"}]}
    Payment: {oneOf: [{$ref: "#/components/schemas/Card"}, {$ref: "#/components/schemas/Cash"}], discriminator: {propertyName: type}}
    Card: {type: object, required: [type, number], properties: {type: {const: card}, number: {type: string}}}
    Cash: {type: object, required: [type], properties: {type: {type: string}}}
