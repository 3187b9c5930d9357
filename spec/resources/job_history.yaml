# yaml-language-server: $schema=../schema.json
format: 1

resources:
  job_history:
    doc: The appliance's background jobs.

    operations:
      list:
        route: GET /JobHistory/execution
        doc: Lists the runs of jobs.
        marks: [read-only, repeatable]
        query:
          jobName: {type: string, doc: Keeps only the runs of this job.}
          jobSelector: {type: string, doc: Its values are unknown.}
          qrtzGroup: {type: string, doc: Keeps only the jobs of this group of the scheduler.}
          status: {type: JobStatus, doc: Keeps only the runs with this status.}
          createdBy: {type: string, doc: Keeps only the jobs that this user created.}
          startedBy: {type: string, doc: Keeps only the runs that this user started.}
          sinceEpochTime:
            type: integer
            doc: Keeps only the runs since this time, presumably in milliseconds since 1970.
          topLevelJobsOnly: {type: boolean, doc: Leaves out the jobs that other jobs started.}
        listing: {sort: successor, paging: successor}
        returns: JobExecutionList
        items: jobExecutionHistories
        statuses: {successor: [200]}
        evidence: successor
        note: What each parameter does is deduced from its name.

      get:
        route: GET /JobHistory/execution/{jobExecutionId}
        doc: Fetches one run of a job.
        marks: [read-only, repeatable]
        path:
          jobExecutionId: {type: integer, doc: The run's `jobExecutionHistoryId`.}
        returns: JobExecution
        statuses: {successor: [200]}
        evidence: successor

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
