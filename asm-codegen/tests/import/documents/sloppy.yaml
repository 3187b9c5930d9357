# Flaws and oddities that real documents have, all in one. It is also the fuzzer's seed.
openapi: 3.0.1
info:
  title: The Zoo REST API v2
  version: 2.10
  description: |
    # Zoo
    Keeps **animals**. See [the guide](https://zoo.io/guide).<br>Give an <id>.

        curl /animals
servers:
  - url: https://{region}.zoo.io/v2/
    variables: {region: {default: eu}}
  - url: http://localhost:8080
tags:
  - {name: Animals, description: Everything that *moves*.}
security: [{key: [], app: []}]
paths:
  /animals:
    get:
      tags: [Animals]
      operationId: listAnimalsUsingGET
      summary: Lists the animals
      parameters:
        - {name: page, in: query, schema: {type: integer, default: 1}}
        - {name: size, in: query, type: integer}
        - {name: type, in: Query, required: "true", schema: {$ref: "#/components/schemas/Diet"}}
        - {name: "ids[]", in: query, schema: {type: array, items: {type: long}}}
        - {name: Accept, in: header}
        - $ref: "#/components/parameters/Gone"
      responses:
        "200":
          description: OK
          content:
            "*/*": {schema: {type: array, items: {$ref: "#/components/schemas/Animal"}}}
        default: &problem
          description: An error
          content:
            application/problem+json: {schema: {$ref: "#/components/schemas/error"}}
    POST:
      tags: Animals
      deprecated: true
      requestBody:
        content:
          application/json: {schema: {$ref: "#/components/schemas/Animal"}}
      responses:
        201: {description: Created, content: {application/json: {$ref: "#/components/schemas/Animal"}}}
        202: {description: Queued}
        4xx: *problem
  /animals/{id}/photo.{format}:
    put:
      tags: [animals]
      operationId: self
      parameters:
        - {name: ID, in: path, schema: {type: Integer}}
        - {name: body, in: query}
      requestBody:
        required: true
        content: {image/*: {schema: {type: string, format: binary}}}
      responses:
        204: {description: Stored, content: {application/json: {schema: {type: object}}}}
  login:
    post:
      tags: [ログイン]
      security: []
      requestBody:
        content:
          application/x-www-form-urlencoded:
            schema:
              required: [user]
              properties: {user: {type: string}, password: {type: string, format: password}}
      responses:
        default: {description: A token, content: {text/plain: {schema: {type: string}}}}
components:
  securitySchemes:
    key: {type: apiKey, in: header, name: X-Key}
    app: {type: apiKey, in: query, name: app}
    certificate: {type: mutualTLS}
  schemas:
    Animal:
      required: [id, name, missing]
      discriminator: {propertyName: "@type"}
      properties:
        id: {type: integer, readOnly: true}
        Id: {type: string}
        name: {type: string, description: "Its name: `Rex` or [Tom](#tom)"}
        "@type": {type: string}
        self: {$ref: "#/components/schemas/Result"}
        legs: {type: integer, enum: [0, 2, 4, -1], x-enum-varnames: [None, Two, Four, Unknown]}
        tags: {type: array}
        weight: {oneOf: [{type: number}, {type: string}, {type: object}]}
        keeper: {$ref: "https://zoo.io/keeper.json"}
        notes:
    Lion:
      allOf:
        - $ref: "#/components/schemas/Animal"
        - properties: {pride: {type: array, items: {$ref: "#/components/schemas/Lion"}}}
    Diet: {type: string, enum: [meat, Meat, plants, plants, "", "*", null]}
    Result: {type: object, properties: {ok: {type: boolean}}, example: [{ok: true}]}
    error: {properties: {message: {type: string}, cause: {$ref: "#/components/schemas/error"}}}
    Unused: {properties: {pair: {type: array, items: [{type: string}, {type: integer}]}}}
