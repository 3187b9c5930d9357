# yaml-language-server: $schema=../schema.json
format: 1

models:
  JobExecution:
    doc: One run of a background job.
    evidence: successor
    also_xml_roots: [JrafJobExecutionHistory]
    note: The successor calls it JrafJobExecutionHistory. Its XML root is unknown.
    id_property: jobExecutionHistoryId
    name_property: jobName
    summary: [jobExecutionHistoryId, jobName, description, status, startedBy, startTime]
    properties:
      jobExecutionHistoryId: {type: integer, doc: The id of this run.}
      jobId: {type: integer, doc: The id of the job that ran.}
      jobName: {type: string, doc: The name that the calls on a job's status take.}
      description: {type: string, doc: What the job does.}
      qrtzGroup: {type: string, doc: The job's group in the scheduler.}
      status:
        type: JobStatus
        doc: How far the run has come.
        note: Documented as a string. Its values are taken to be those of a job's status.
      startedBy: {type: string, doc: The user who started the run.}
      createTime: {type: datetime, doc: When the job was created.}
      startTime: {type: datetime, doc: When the run started.}
      endTime: {type: datetime, doc: When the run ended.}
      elaspedTimeMillis:
        type: integer
        name: elapsed_time_millis
        doc: How long the run took, in milliseconds. The name is misspelt on the wire.
      url: string
      executionDetails: {type: JobExecutionDetails, doc: What the run recorded.}

  JobExecutionList:
    doc: One page of the runs of jobs.
    evidence: successor
    properties:
      jobExecutionHistories: {type: list<JobExecution>, doc: The runs on this page.}
      unpagedSize: {type: integer, doc: How many runs there are on all pages.}

  JobExecutionDetails:
    doc: What one run of a job recorded.
    evidence: successor
    properties:
      jobExecutionHistoryDetails: list<JobExecutionDetail>

  JobExecutionDetail:
    doc: A key and its value, recorded by a run of a job.
    evidence: successor
    note: The types of its properties are taken from those of a run.
    properties:
      jobExecutionHistoryDetailId: {type: integer, doc: The id of this entry.}
      jobExecutionHistoryId: {type: integer, doc: The id of the run.}
      lastUpdateTime: {type: datetime, doc: When the value last changed.}
      key: string
      value: string

enums:
  JobStatus:
    doc: How far a background job has come.
    evidence: successor
    values: [STARTING, IN_PROGRESS, SUCCESSFUL, FAILED, CANCELLED, UNKNOWN, ABNORMAL_TERMINATION]
