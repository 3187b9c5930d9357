format: 1
api:
  title: Tuned
  version: "1"
  edition: 2
  format: json
  auth: {}
  package: {name: tuned, version: 0.1.0}
scalars:
  Address: {type: string, rust: std::net::Ipv4Addr, placeholder: std::net::Ipv4Addr::UNSPECIFIED}
  Port: {type: integer, rust: u16}
models:
  Host:
    properties:
      address: {type: Address, required: true}
      port: Port
      name: {type: string, required: true, relaxed: true}
      disk: Disk
  Disk:
    relaxed: true
    properties:
      size: {type: integer, required: true}
resources:
  hosts:
    operations:
      get:
        route: GET /hosts/{address}
        path: {address: Address}
        returns: Host
