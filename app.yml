# The GitHub App's manifest. `proofgate serve` registers the App from it.
name: Proofgate
description: A merge gate that passes only on verified evidence, scope and a person's approval.
public: false

default_permissions:
  # Who may give a command.
  metadata: read
  # The required check.
  checks: write
  # GitHub offers an App as the source of a required check only if it has this.
  statuses: write
  # Dispatching the workflow, and reading its runs and artifacts.
  actions: write
  # Unit cards, labels and debug packets.
  issues: write
  # The evidence comment.
  pull_requests: write
  # Reading the configuration and diffs. `read` is enough unless the App is to merge or to open
  # pull requests.
  contents: write
  # Teams as approvers and code owners.
  members: read
  # The project board.
  organization_projects: write
  # The check on a merge group.
  merge_queues: read

default_events:
  - check_run
  - check_suite
  - issue_comment
  - issue_dependencies
  - issues
  - member
  - merge_group
  - pull_request
  - pull_request_review
  - pull_request_review_thread
  - push
  - repository
  - status
  - sub_issues
  - workflow_run
