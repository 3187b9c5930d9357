format: 1
api:
  title: Lenient
  version: "1"
  edition: 2
  relaxed: true
  format: json
  auth: {}
  package: {name: lenient, version: 0.1.0}
models:
  Host:
    patch: true
    properties:
      name: {type: string, required: true}
      note: {type: string, nullable: true}
resources:
  hosts:
    operations:
      edit: {route: POST /host, body: Host, returns: Host}
