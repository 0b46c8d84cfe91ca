name: Proofgate
description: Runs a repository's checks, tests what they leave behind, and uploads the evidence.
branding:
  icon: check-circle
  color: green

inputs:
  plan:
    description: The plan that the App dispatched. Without one, the repository's own .github/proofgate.yml is run.
    required: false
  endpoints:
    description: Without a plan, the ids of the endpoints to run, separated by spaces, commas or lines. All by default.
    required: false
  working-directory:
    description: The checkout to run the checks in.
    required: false
    default: .
  trusted-directory:
    description: A checkout that holds the commit from which a plan's pinned files are restored.
    required: false
    default: .
  keys:
    description: For an agent's run, the names of the variables that hold keys, separated by spaces, commas or lines. Names such as MY_API_KEY are known without it.
    required: false
  upload:
    description: With `false`, a later step must upload the evidence, as on GitHub Enterprise Server.
    required: false
    default: "true"

outputs:
  status:
    description: PASS, WARN or FAIL, the worst among the endpoints.
  manifest:
    description: The path of manifest.json on the runner. The logs lie beside it.
  artifact-name:
    description: With `upload` false, the name under which the App looks for the evidence.
  artifact-path:
    description: With `upload` false, the folder to upload under that name.

runs:
  using: node24
  main: dist/index.mjs
