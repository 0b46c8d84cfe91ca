# A tag such as v1.2.3 publishes the package, the image and the Action.
name: Release

on:
  push:
    tags: ["v[0-9]+.[0-9]+.[0-9]+"]

permissions:
  contents: read

concurrency:
  group: release

jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-node@v6
        with:
          node-version: 24
          package-manager-cache: false
      - name: Hold the tag to the package's version, and to its stored formats
        run: |
          version=$(node -p 'require("./package.json").version')
          [ "$GITHUB_REF_NAME" = "v$version" ] || { echo "package.json says $version."; exit 1; }
          [ -d "test/fixtures/releases/$version" ] || { echo "Run npm run fixture first."; exit 1; }
      - run: .ci/run

  # npm must know this workflow as the package's trusted publisher. No token is stored.
  package:
    needs: check
    runs-on: ubuntu-latest
    permissions:
      contents: read
      id-token: write
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-node@v6
        with:
          node-version: 24
          package-manager-cache: false
      - run: npm ci --include=dev --ignore-scripts
      - name: Name the source, which npm holds against the provenance
        run: npm pkg set "repository.url=git+$GITHUB_SERVER_URL/$GITHUB_REPOSITORY.git"
      - run: npm publish --provenance --access public

  image:
    needs: check
    runs-on: ubuntu-latest
    permissions:
      contents: read
      packages: write
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - name: Build it, and see that it starts
        run: |
          docker build --label "org.opencontainers.image.source=$GITHUB_SERVER_URL/$GITHUB_REPOSITORY" --tag proofgate .
          docker run --detach --publish 127.0.0.1:3000:3000 proofgate
          curl --fail --retry 20 --retry-delay 1 --retry-all-errors http://127.0.0.1:3000/healthz
      - name: Push it
        env:
          TOKEN: ${{ github.token }}
        run: |
          echo "$TOKEN" | docker login ghcr.io --username "$GITHUB_ACTOR" --password-stdin
          for tag in "${GITHUB_REF_NAME#v}" latest; do
            docker tag proofgate "ghcr.io/${GITHUB_REPOSITORY,,}:$tag"
            docker push "ghcr.io/${GITHUB_REPOSITORY,,}:$tag"
          done

  # The Action is action/ at the tag, whose bundle `check` has found current.
  action:
    needs: [package, image]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v7
      - name: Move the major version's tag, and publish the release
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          git push --force origin "HEAD:refs/tags/${GITHUB_REF_NAME%%.*}"
          gh release create "$GITHUB_REF_NAME" --verify-tag --generate-notes
