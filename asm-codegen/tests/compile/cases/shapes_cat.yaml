allOf:
  - $ref: "shapes.yaml#/components/schemas/Animal"
  - properties: {lives: {type: integer}}
