# Making a run of a deployment starts a job, which is polled in another resource.
/^  flow_runs:$/a\
    waiters:\
      wait_until_ended:\
        poll: read_flow_run\
        status: state_type\
        success: [COMPLETED]\
        failure: [FAILED, CRASHED, CANCELLED]\
        after: [deployments.create_flow_run_from_deployment]
