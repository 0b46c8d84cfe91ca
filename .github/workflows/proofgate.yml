# Started by the Proofgate App, from the default branch, to gather evidence about one commit.
name: Proofgate
run-name: Proofgate ${{ inputs.run_id }}

on:
  workflow_dispatch:
    inputs:
      run_id:
        description: The App's name for this run
        type: string
        required: true
      commit:
        description: The commit to check
        type: string
        required: true
      plan:
        description: What to run, as the App froze it
        type: string
        required: true

# Code under test runs here: it may read the repository, and can't write to it or to its caches.
permissions:
  contents: read
cache-mode: none

concurrency:
  group: proofgate-${{ fromJSON(inputs.plan).group }}
  cancel-in-progress: true

jobs:
  # Runs code from pull requests. Never give this job a secret.
  checks:
    if: ${{ !fromJSON(inputs.plan).keyed }}
    runs-on: ubuntu-latest
    steps:
      - name: Check out the default branch
        uses: actions/checkout@v7
        with:
          path: trusted
          # Pinned files come from the base commit, which may not be the newest.
          fetch-depth: ${{ fromJSON(inputs.plan).history && '0' || '1' }}
          persist-credentials: false
      - name: Check out the commit under test
        uses: actions/checkout@v7
        with:
          ref: ${{ inputs.commit }}
          path: work
          # A bisect goes back through the commit's history.
          fetch-depth: ${{ fromJSON(inputs.plan).bisect && '0' || '1' }}
          persist-credentials: false

      # Add the steps that install your toolchain here.

      - name: Run the checks
        uses: ./trusted/action
        with:
          plan: ${{ inputs.plan }}
          working-directory: work
          trusted-directory: trusted

  # Runs the endpoints marked `needs_keys`, on the default branch alone and only for the App.
  # Set the repository variable PROOFGATE_ACTOR to the App's login, which ends in [bot].
  checks-with-keys:
    if: >-
      fromJSON(inputs.plan).keyed &&
      github.actor == vars.PROOFGATE_ACTOR &&
      github.triggering_actor == vars.PROOFGATE_ACTOR
    runs-on: ubuntu-latest
    steps:
      - name: Check out the default branch
        uses: actions/checkout@v7
        with:
          path: trusted
          fetch-depth: ${{ fromJSON(inputs.plan).history && '0' || '1' }}
          persist-credentials: false
      - name: Check out a copy of it to work in
        uses: actions/checkout@v7
        with:
          path: work
          persist-credentials: false

      # Add the steps that install your toolchain here, and the keys as `env` of the next step.

      - name: Run the checks
        uses: ./trusted/action
        with:
          plan: ${{ inputs.plan }}
          working-directory: work
          trusted-directory: trusted
