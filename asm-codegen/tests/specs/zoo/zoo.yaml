# The types and replies that OpenAPI documents need, and that ASM's API does not.
format: 1

api:
  title: Zoo
  version: 1
  package: {name: zoo, version: 0.1.0}
  error_body: Problem
  evidence: guide

enums:
  Priority: {type: integer, values: [0, 1, -1]}
  Sit: {values: [sit]}
  Stay: {values: [stay]}
  Sound:
    values:
      "": {name: Silence}
      "+1": {name: Plus1}
      "-1": {name: Minus1}
      purr:
      PURR: {name: LoudPurr}
      "a long howl that goes on\r\nfor a second line, with a \"quote\", a `tick` and a \\ in it,\nand then for a third one, which is long enough to take the whole of this value past two hundred characters in all, and then some more":
        name: Howl

models:
  Entity: {properties: {id: integer}}
  Named: {extends: Entity, properties: {name: {type: string, required: true}}}
  Dated: {extends: Entity, properties: {born: datetime}}
  Labelled: {properties: {name: string, label: string}}
  Cat:
    extends: [Named, Dated, Labelled]
    properties:
      lives: {type: integer, required: true}
  Dog:
    extends: Named
    properties:
      type: string
      tricks: {type: list<string>, required: true}
  SitOrder: {properties: {order: Sit, seconds: integer}}
  StayOrder: {properties: {order: Stay, seconds: integer}}
  Left: {properties: {next: Step, left: boolean}}
  Right: {properties: {next: Step, right: boolean}}
  Shape: {properties: {form: string}}
  Ring: {extends: Shape, properties: {radius: number}}
  Cage:
    properties:
      priority: Priority
      priorities: list<Priority>
      sound: Sound
      size: Size
      sizes: list<Size>
      token: Size
      pet: Pet
      pets: map<Pet>
      animal: Animal
      floor: Figure
      roof: Figure
      walls: list<Figure>
  Odd:
    properties:
      User Name: string
      id: string
      " id": {type: string, name: spaced_id}
      "+1": {type: integer, name: plus_one}
      "-1": {type: integer, name: minus_one}
      $ref: string
      "@odata.id": string
      "": {type: string, name: empty}
      "a\"\t\r\n\u202E": {type: string, name: control}
      "null": string
  Job: {properties: {jobId: string, error: {type: string, nullable: true}}}
  Missing: {properties: {what: string}}
  Problem: {properties: {title: string}}

unions:
  Animal:
    kinds: {cat: Cat, dog: Dog}
  Order:
    kinds: {sit: SitOrder, stay: StayOrder}
  Step:
    kinds: {left: Left, right: Right}
  Size:
    kinds: {text: string, number: number, count: integer, flag: boolean, day: datetime, sound: Sound}
  Tree:
    kinds: {leaf: integer, branches: list<Tree>, named: map<Tree>, pet: Pet}
  Report:
    kinds:
      job: Job
      text: {type: string, doc: The log as it was written.}
  Pet:
    tag: type
    kinds:
      cat: Cat
      dog: Dog
      "🐕": {type: Dog, name: Puppy}
  Figure: {base: Shape, tag: form, kinds: {ring: Ring}}

resources:
  pet:
    operations:
      create:
        route: POST /pets
        marks: [unsigned]
        body: Pet
        replies: {200: Cat, 202: Job, 204: ~, 207: map<Pet>}
        errors: {404: Missing, 5XX: list<string>}
      list:
        route: GET /pets
        marks: [unsigned]
        listing: {paging: guide}
        returns: list<Pet>
      log:
        route: GET /log
        marks: [unsigned]
        returns: string
        media_type: text/plain
      report:
        route: GET /report
        marks: [unsigned]
        returns: Report
      status:
        route: GET /status
        marks: [unsigned]
        returns: any
