format: 1
api:
  title: Jobs
  version: "1"
  edition: 2
  format: json
  auth: {}
  package: {name: jobs, version: 0.1.0}
models:
  Task:
    properties: {id: string, state: string}
  Receipt:
    properties: {id: string, task: Task}
resources:
  disks:
    operations:
      wipe: {route: "POST /disks/{id}/wipe", path: {id: string}, returns: Receipt}
      copy: {route: "POST /disks/{id}/copy", path: {id: string}}
  tasks:
    operations:
      get: {route: "GET /tasks/{id}", marks: [read-only, repeatable], path: {id: string}, returns: Task}
    waiters:
      wait_until_done:
        {poll: get, status: state, success: [done], failure: [failed], after: [disks.wipe], id_from: {disks.wipe: task.id}}
      wait_until_copied:
        {poll: get, status: state, success: [done], failure: [failed], after: [disks.copy], location: Location}
