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
    { programs: "rake", commands: ["** release"], unless: "-T --tasks -D --describe -n" },
    {
      programs: "lerna changeset cli vsce ovsx jsr deno rush wasm-pack dart flutter sbt",
      commands: ["publish|unpublish", "pub publish"],
    },
    { programs: "semantic-release release-it np", commands: [""], unless: "-d --preview" },
    { programs: "nx", commands: ["release"], unless: "-d --skip-publish" },
    { programs: "sbt", commands: ["** publishSigned|ci-release|sonatype*Release"] },
    {
      programs: "mvn mvnw",
      commands: ["** deploy|deploy:*|release:perform|jib:build"],
      unlessSaying: /-D(?:maven\.deploy\.skip|dryRun)(?!=false)/,
    },
    {
      programs: "gradle gradlew",
      commands: [
        "** publish|*:publish|jib|*:jib|uploadArchives|artifactoryPublish",
        "** *publishPlugins|*publish*Repository|*publish*Sonatype|*publish*MavenCentral",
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
      commands: [""],
      unless: "--snapshot --skip-publish",
      unlessSaying:
        /^(?:build|check|init|healthcheck|changelog|completion|schema|-v)\b|--skip[= ][\w,]{0,80}publish/,
    },
    {
      programs: "ko",
      commands: ["build|publish|apply"],
      unless: "-L --local",
      unlessSaying: /--push=false/,
    },
    { programs: "az", commands: ["acr build"], unless: "--no-push" },
    { programs: "gcloud", commands: ["builds submit"], with: "-t --tag" },
    { programs: "crane oras", commands: ["copy|cp|tag"] },
    { programs: "buf cog", commands: ["push"] },
    { programs: "ansible-galaxy", commands: ["collection publish"] },
    { programs: "rebar3 gleam", commands: ["hex publish", "publish"] },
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
    { programs: "tea", commands: ["pr|pulls merge|approve"] },
    {
      programs: "az",
      commands: ["repos pr update|set-vote"],
      saying: /completed|approve|--auto-complete/,
    },
  ],
};

export const REWRITING: Table = {
  rule: "destructive-git",
  what: "It rewrites history that others share.",
  rows: [
    { programs: "bfg git-filter-repo", commands: [""], unless: "--analyze" },
    { programs: "java", commands: ["*bfg*.jar", "** *bfg*.jar"] },
    { programs: "gh", commands: ["repo sync"], with: "--force" },
  ],
};
