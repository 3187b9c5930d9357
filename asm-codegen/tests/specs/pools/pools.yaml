# The spec that the tests of `diff` edit, by replacing pieces of its text.
format: 1
api: {title: Pools, version: "1", base_path: /v1, package: {name: pools, version: 0.1.0}}

resources:
  pool:
    columns: {filter: [label, size], sort: [label]}
    operations:
      list:
        route: GET /pools
        query: {full: boolean}
        listing: {filter: guide, sort: guide, paging: guide}
        returns: list<Pool>
      get: {route: "GET /pools/{id}", path: {id: string}, returns: Pool, marks: [read-only]}
      create: {route: POST /pools, body: Pool, doc: Adds a pool.}
      move_disk:
        route: PUT /moves/{source}/{target}
        path: {source: string, target: string}
        query: {slot: {type: integer, required: true}}
      owner: {route: GET /owner, returns: Owner}
    waiters:
      wait: {poll: get, status: state, success: [READY]}
  user:
    operations:
      me: {route: GET /me, returns: Owner}

models:
  Pool:
    new: [label]
    properties:
      label: string
      size: integer
      state: State
      disk: Disk
  Owner: {properties: {email: string}}
  BaseDisk: {properties: {type: string, serial: string}}
  Ssd: {extends: BaseDisk}
  Hdd: {extends: BaseDisk, properties: {rpm: integer}}

unions:
  Disk: {base: BaseDisk, tag: type, kinds: {ssd: Ssd, hdd: Hdd}}

enums:
  State: {values: {READY: {}, BUSY: {}}}
