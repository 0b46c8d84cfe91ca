# Started by the Proofgate App, from the default branch, to run a coding agent on one unit.
# The agent's change leaves as an artifact. The App verifies it, and only the App commits it.
name: Proofgate agent
run-name: Proofgate ${{ inputs.run_id }}

on:
  workflow_dispatch:
    inputs:
      run_id:
        description: The App's name for this run
        type: string
        required: true
      commit:
        description: The commit that the agent starts from
        type: string
        required: true
      plan:
        description: The agent's task, as the App froze it
        type: string
        required: true

# An agent runs here: it may read the repository, and can't write to it or to its caches.
permissions:
  contents: read
cache-mode: none

concurrency:
  group: proofgate-agent-${{ fromJSON(inputs.plan).group }}
  cancel-in-progress: true

jobs:
  # Set the repository variable PROOFGATE_ACTOR to the App's login, which ends in [bot].
  agent:
    if: >-
      github.actor == vars.PROOFGATE_ACTOR &&
      github.triggering_actor == vars.PROOFGATE_ACTOR
    runs-on: ubuntu-latest
    steps:
      - name: Check out the default branch
        uses: actions/checkout@v7
        with:
          path: trusted
          persist-credentials: false
      # The Action moves to the commit only if one of these branches holds it, so never to a fork's.
      - name: Check out the repository's own branches
        uses: actions/checkout@v7
        with:
          path: work
          fetch-depth: 0
          persist-credentials: false

      # Add the steps that install your toolchain here.

      # Install the agents of your chain here, each at an exact version: a newer one may treat hooks
      # differently. An agent that is not installed is skipped.
      # - run: npm install --global @anthropic-ai/claude-code@2.1.353
      # - run: npm install --global @openai/codex@0.166.0
      # - run: npm install --global @google/gemini-cli@0.61.0
      # Codex's sandbox needs user namespaces, which GitHub's Ubuntu runners restrict.
      # - run: sudo sysctl -w kernel.apparmor_restrict_unprivileged_userns=0

      - name: Run the agent
        uses: ./trusted/.github/actions/proofgate
        with:
          plan: ${{ inputs.plan }}
          working-directory: work
          trusted-directory: trusted
          # Every variable below that holds a key. Add those of your own commands.
          keys: ANTHROPIC_API_KEY CLAUDE_CODE_OAUTH_TOKEN CODEX_API_KEY GEMINI_API_KEY
        env:
          ANTHROPIC_API_KEY: ${{ secrets.ANTHROPIC_API_KEY }}
          CLAUDE_CODE_OAUTH_TOKEN: ${{ secrets.CLAUDE_CODE_OAUTH_TOKEN }}
          CODEX_API_KEY: ${{ secrets.CODEX_API_KEY || secrets.OPENAI_API_KEY }}
          GEMINI_API_KEY: ${{ secrets.GEMINI_API_KEY }}
