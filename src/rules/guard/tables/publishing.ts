import type { Table } from "./row.js";

export const PUBLISHING: Table = {
  rule: "publishing",
  what: "It publishes a package, an image or a release, or withdraws one.",
  rows: [
    {
      programs: "npm pnpm yarn bun",
      commands: [
        "publish|pub|unpublish|deprecate",
        "npm publish",
        "recursive publish",
        "dist-tag|dist-tags|owner add|set|rm",
        "workspace|workspaces ** publish",
      ],
    },
    { programs: "cargo", commands: ["publish|yank", "workspaces|ws publish"], unless: "-n" },
    { programs: "cargo", commands: ["release"], with: "-x --execute" },
    { programs: "poetry uv flit hatch pdm rye maturin", commands: ["publish|upload"] },
    { programs: "twine setup.py anaconda conan cabal stack luarocks", commands: ["** upload"] },
    { programs: "gem", commands: ["push|yank"] },
    { programs: "rake", commands: ["** release"] },
    {
      programs: "lerna changeset cli vsce ovsx jsr deno rush wasm-pack dart flutter sbt",
      commands: ["publish|unpublish", "pub publish"],
    },
    { programs: "semantic-release release-it np", commands: [""], unless: "-d --preview" },
    { programs: "nx", commands: ["release"], unless: "-d --skip-publish" },
    { programs: "mvn mvnw", commands: ["** deploy|deploy:*|release:perform|jib:build"] },
    {
      programs: "gradle gradlew",
      commands: [
        "** publish|*:publish|publishPlugins|publish*Repository|publishToSonatype|publishToMavenCentral|jib",
      ],
      unless: "-m",
    },
    { programs: "dotnet", commands: ["nuget push|delete"] },
    { programs: "nuget choco helm oras crane buildah", commands: ["push|cm-push"] },
    { programs: "skopeo", commands: ["copy * docker://*"] },
    { programs: "pod", commands: ["trunk|repo push"] },
    { programs: "mix", commands: ["hex.publish"] },
    {
      programs: "goreleaser",
      commands: ["release|publish"],
      unless: "--snapshot --skip-publish --skip",
    },
    {
      programs: "docker podman nerdctl docker-compose",
      commands: ["push", "image|manifest|compose push", "buildx imagetools create"],
    },
    {
      programs: "docker podman",
      commands: ["build", "buildx|compose build|bake"],
      saying: /--push\b|push=true|type=registry(?!,ref)/,
    },
    { programs: "gh glab hub", commands: ["release create|upload|edit|delete|delete-asset"] },
  ],
};

export const MERGING: Table = {
  rule: "publishing",
  what: "It merges or approves a pull request.",
  rows: [
    { programs: "gh", commands: ["pr merge"], unless: "--disable-auto" },
    { programs: "gh", commands: ["pr review"], with: "-a --approve" },
    { programs: "glab", commands: ["mr merge|accept|approve"] },
    { programs: "gt", commands: ["merge"] },
  ],
};

export const REWRITING: Table = {
  rule: "destructive-git",
  what: "It rewrites history that others share.",
  rows: [
    { programs: "bfg git-filter-repo", commands: [""], unless: "--analyze" },
    { programs: "gh", commands: ["repo sync"], with: "--force" },
  ],
};
