# yaml-language-server: $schema=../schema.json
format: 1

resources:
  job_history:
    doc: The appliance's background jobs.

    operations:
      get_status:
        route: GET /JobHistory/{jobName}/status
        doc: Fetches the status of a job.
        marks: [read-only, repeatable]
        path: {jobName: string}
        returns: JobStatus
        statuses: {successor: [200]}
        evidence: successor

    waiters:
      wait_until_finished:
        doc: Waits for a job to end.
        poll: get_status
        success: [SUCCESSFUL]
        running: [STARTING, IN_PROGRESS]
        failure: [FAILED, CANCELLED, ABNORMAL_TERMINATION]
        deadline_minutes: 120
        evidence: successor

enums:
  JobStatus:
    doc: How far a background job has come.
    evidence: successor
    values: [STARTING, IN_PROGRESS, SUCCESSFUL, FAILED, CANCELLED, UNKNOWN, ABNORMAL_TERMINATION]
