# yaml-language-server: $schema=../schema.json
format: 1

resources:
  node_pool:
    doc: Device groups, under the name and the routes that PowerFlex Manager gives them.

    operations:
      list:
        route: GET /nodepool
        doc: Lists the node pools.
        marks: [read-only, repeatable]
        listing: {filter: successor, sort: successor, paging: successor}
        returns: DeviceGroupList
        items: deviceGroup
        statuses: {successor: [200]}
        evidence: successor

      get:
        route: GET /nodepool/{id}
        doc: Fetches a node pool.
        marks: [read-only, repeatable]
        path:
          id: {type: string, doc: The pool's `groupSeqId`.}
        returns: DeviceGroup
        statuses: {successor: [200]}
        evidence: successor
