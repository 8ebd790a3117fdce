# For teams with their own Prefect server and workers; docs/operations.md has the steps.
# Set the pool, `study` and `out`, then run `prefect deploy --all`.
name: endogrowth

# The flow comes from the installed package, so there is no code to pull.
pull:
  - prefect.deployments.steps.set_working_directory:
      directory: .

deployments:
  - name: national
    description: Choose Run, then Custom run, to rerun one stage.
    entrypoint: endogrowth.flows.study_flow.run_study
    parameters:
      study: national  # a bundled example, or a study file's path as the worker sees it
      out: ~/endogrowth/national  # a full path that outlasts the run: it holds cache and history
    schedules:
      - cron: 0 6 * * MON
        timezone: UTC
    concurrency_limit:
      limit: 1
      collision_strategy: ENQUEUE
    work_pool:
      name: endogrowth
