format: 1

api:
  title: Zoo API
  version: "1"
  base_path: /v1
  package: {name: zoo, version: 0.1.0}
  conventions: {offset: skip, limit: take, page_size: 2}
  evidence: guide

enums:
  Diet:
    values: [meat, plants]

models:
  Animal:
    doc: One resident of the zoo.
    name_property: name
    summary: [id, name, legs]
    properties:
      id: string
      name: {type: string, required: true}
      legs: {type: integer, limits: {min: 0, max: 8, evidence: guide}}
      diet: Diet

resources:
  animal:
    doc: The animals.
    operations:
      list:
        route: GET /animals
        doc: Lists the animals.
        marks: [read-only, repeatable]
        listing: {paging: guide}
        returns: list<Animal>
      create:
        route: POST /animals
        doc: Adds an animal.
        body: Animal
        returns: Animal
      get:
        route: GET /animals/{id}
        doc: Fetches an animal.
        marks: [read-only, repeatable]
        path: {id: string}
        returns: Animal
      update:
        route: PUT /animals/{id}
        doc: Replaces an animal.
        path: {id: string}
        body: Animal
        returns: Animal
      delete:
        route: DELETE /animals/{id}
        doc: Releases an animal.
        marks: [destructive]
        path: {id: string}
      sightings:
        route: GET /sightings
        doc: Lists the animals that were seen.
        marks: [read-only, repeatable]
        listing: {paging: guide}
        pages: {by: number, parameter: page}
        returns: list<Animal>
