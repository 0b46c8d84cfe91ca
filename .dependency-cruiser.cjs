const PURE = ["model", "rules", "markdown"];
const ADAPTERS = ["github", "store", "runner", "guard"];

/** Each folder of src/, with the others that it may import. */
const MAY_IMPORT = {
  model: [],
  rules: ["model"],
  markdown: ["model", "rules"],
  ...Object.fromEntries(ADAPTERS.map((adapter) => [adapter, PURE])),
  // It runs agents under the guard.
  runner: [...PURE, "guard"],
  app: [...PURE, ...ADAPTERS],
  web: [...PURE, ...ADAPTERS, "app"],
  cli: [...PURE, ...ADAPTERS, "app", "web", "sandbox"],
  // A stand-in that reuses the code that it tests proves nothing.
  sandbox: [],
};

/** All that the pure folders may import from outside. None of it does I/O. */
const PURE_BUILTINS = ["crypto", "zlib"];
const PURE_PACKAGES = [
  "canonicalize",
  "croner",
  "fastest-levenshtein",
  "js-yaml",
  "markdown-it",
  "minimatch",
  "unbash",
  "zod",
];

const inFolders = (folders) => `^src/(${folders.join("|")})/`;

const rules = [
  ...Object.entries(MAY_IMPORT).map(([folder, others]) => ({
    name: `${folder}-imports-one-way`,
    from: { path: inFolders([folder]) },
    to: { dependencyTypes: ["local"], pathNot: inFolders([folder, ...others]) },
  })),
  {
    name: "only-known-folders",
    from: { path: "^src/", pathNot: inFolders(Object.keys(MAY_IMPORT)) },
    to: {},
  },
  {
    name: "action-enters-through-the-runner",
    from: { path: "^action/" },
    to: { path: "^src/", pathNot: inFolders([...PURE, "runner"]) },
  },
  {
    name: "pure-folders-do-no-io",
    from: { path: inFolders(PURE) },
    to: {
      pathNot: [
        "^src/",
        `^(node:)?(${PURE_BUILTINS.join("|")})$`,
        `node_modules/(@types/)?(${PURE_PACKAGES.join("|")})/`,
      ],
    },
  },
  {
    name: "only-the-store-speaks-sql",
    from: { path: "^src/", pathNot: inFolders(["store"]) },
    to: {
      path: "node_modules/(kysely|pg|graphile-worker)/",
      dependencyTypesNot: ["type-only"],
    },
  },
  {
    name: "no-dev-dependencies-in-src",
    from: { path: "^src/" },
    to: { dependencyTypes: ["npm-dev"], pathNot: "node_modules/@types/" },
  },
  {
    name: "no-undeclared-packages",
    from: {},
    to: { dependencyTypes: ["npm-no-pkg", "npm-unknown"], dependencyTypesNot: ["type-only"] },
  },
  { name: "no-unresolved-imports", from: {}, to: { couldNotResolve: true } },
  { name: "no-cycles", from: {}, to: { circular: true } },
];

module.exports = {
  forbidden: rules.map((rule) => ({ ...rule, severity: "error" })),
  options: {
    doNotFollow: { path: "node_modules" },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: "tsconfig.json" },
    enhancedResolveOptions: {
      exportsFields: ["exports"],
      conditionNames: ["import", "require", "node", "default", "types"],
      mainFields: ["main", "types"],
    },
  },
};
