version: 1
board: true
projects:
  - project_id: ops-wiki
    title: Ops Wiki
    cadence: { frequency_days: 7 }
    vac_chains:
      - vac_id: opswiki-vac-1
        description: The docs build and stay navigable.
        endpoints:
          - endpoint_id: opswiki-build
            type: deploy
            check_method: node scripts/build.mjs
            artifacts_expected:
              - build/
              - { path: build/index.html, contains: Ops Wiki }
            freshness_policy: <= 7 days
            severity: critical
            timebox_minutes: 2

          - endpoint_id: opswiki-links
            type: content_quality
            check_method: node scripts/check-links.mjs
            artifacts_expected:
              # Each link is a test, so a checker that finds no links does not pass.
              - { path: reports/links.xml, format: junit, min_tests: 5 }
            # A pull request cannot pass by editing the checker or the parser it uses.
            pin: [scripts/check-links.mjs, scripts/markdown.mjs]
            severity: high
            timebox_minutes: 2
