# yaml-language-server: $schema=../schema/proofgate.schema.json
version: 1
board: true
projects:
  - project_id: proofgate
    title: Proofgate
    setup: npm run setup
    vac_chains:
      - vac_id: source
        description: The source keeps its rules.
        endpoints:
          - { endpoint_id: lint, check_method: npm run lint, pin: [biome.json] }
          - { endpoint_id: types, check_method: npm run typecheck, pin: [tsconfig.json] }
          - { endpoint_id: imports, check_method: npm run imports, pin: [.dependency-cruiser.cjs] }
          - endpoint_id: bundle
            check_method: npm run bundle && git diff --exit-code --stat -- action/dist
            artifacts_expected: [action/dist/index.mjs]
            severity: high

      - vac_id: behaviour
        description: The App, the Action and the guard do what the manual says.
        endpoints:
          - endpoint_id: tests
            check_method: npm test -- --reporter=dot --reporter=junit --outputFile.junit=reports/junit.xml
            artifacts_expected:
              - { path: reports/junit.xml, format: junit, min_tests: 3000 }
            severity: critical
            timebox_minutes: 20

gate:
  rules:
    # What gathers evidence or decides a verdict, and what users' stored data rests on.
    - lane: escalate
      paths: [.ci/, action/, src/rules/gate/, src/store/migrations/, test/fixtures/releases/]
