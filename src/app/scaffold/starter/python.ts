import { section } from "./sections.js";
import type { Checkout, Toolchain } from "./toolchain.js";

/** An environment of its own, so that a run at a desk leaves the user's packages alone. */
const ENVIRONMENT = ".proofgate/venv";
const PYTHON = `${ENVIRONMENT}/bin/python`;
const PIP = `${PYTHON} -m pip install`;
/** Git ignores this folder, so a run leaves the tree clean. */
const REPORT = ".proofgate/pytest.xml";

/** What projects call the packages that their tests need, the narrowest first. */
const FOR_TESTS = ["test", "tests", "testing", "dev"];

const REQUIREMENTS = /^(?:(?:dev|tests?)[-_])?requirements(?:[-_](?:dev|tests?|testing))?\.txt$/;
const PROJECT_FILES = /^(?:pyproject\.toml|setup\.(?:py|cfg)|tox\.ini|pytest\.ini|Pipfile)$/;
const TESTS = /^(?:tests?|testing|conftest\.py|pytest\.ini|test_\w+\.py|\w+_test\.py)$/;
/** pytest passes over these files unless they are named. */
const LONE_TESTS = ["test.py", "tests.py"];

export function pythonToolchain(checkout: Checkout): Toolchain | null {
  const { names, read } = checkout;
  const requirements = requirementFiles(checkout);
  if (requirements.length === 0 && !names.some((name) => PROJECT_FILES.test(name))) {
    return null;
  }
  const pyproject = read("pyproject.toml");
  const hasUsualTests = names.some((name) => TESTS.test(name));
  const lone = hasUsualTests ? [] : LONE_TESTS.filter((name) => names.includes(name));
  const isConfigured = [pyproject, read("setup.cfg"), read("tox.ini")].join().includes("pytest");
  if (!hasUsualTests && lone.length === 0 && !isConfigured) {
    return null;
  }
  const group = keyForTests(section(pyproject, "dependency-groups"));
  const packages = new Set([
    ...requirements.map((name) => `-r ${name}`),
    ...projectItself(checkout),
    ...(group ? [`--group ${group}`] : []),
    ...listedPackages(checkout),
    ...toxPackages(checkout),
    "pytest",
  ]);
  const setup = [
    `python3 -m venv ${ENVIRONMENT}`,
    // The first pip that reads dependency groups.
    ...(group ? [`${PIP} "pip>=25.1"`] : []),
    `${PIP} ${[...packages].join(" ")}`,
  ];
  // pytest runs unittest's tests too, and its report shows whether any ran.
  const command = [`${PYTHON} -m pytest --junitxml=${REPORT}`, ...lone].join(" ");
  return {
    name: "python",
    setup: setup.join(" && "),
    checks: [{ name: "test", command, junit: REPORT }],
    step: setupStep(checkout),
  };
}

function requirementFiles({ names, read }: Checkout): string[] {
  const inFolder = FOR_TESTS.map((name) => `requirements/${name}.txt`);
  const besideTests = ["tests/requirements.txt", "test/requirements.txt"];
  return [
    ...names.filter((name) => REQUIREMENTS.test(name)),
    ...[...inFolder, ...besideTests].filter((path) => read(path) !== "").slice(0, 1),
  ];
}

function projectItself({ names, read }: Checkout): string[] {
  const pyproject = read("pyproject.toml");
  const isPackage = names.includes("setup.py") || /^\[(?:project|build-system)\]/m.test(pyproject);
  if (!isPackage || /^package-mode *= *false/m.test(pyproject)) {
    return [];
  }
  const inSetupScript = read("setup.py").split("extras_require")[1] ?? "";
  const extra =
    keyForTests(section(pyproject, "project.optional-dependencies")) ??
    keyForTests(section(read("setup.cfg"), "options.extras_require")) ??
    FOR_TESTS.find((name) => new RegExp(`["']${name}["'] *:`).test(inSetupScript));
  return [extra ? `-e ".[${extra}]"` : "-e ."];
}

/** Those that only Poetry or Pipenv would install. pip gets their names, and not their versions. */
function listedPackages({ read }: Checkout): string[] {
  const [pyproject, pipfile] = [read("pyproject.toml"), read("Pipfile")];
  const groups = FOR_TESTS.map((name) => `group.${name}.dependencies`);
  const lists = [
    ...["dependencies", "dev-dependencies", ...groups].map((name) =>
      section(pyproject, `tool.poetry.${name}`),
    ),
    ...["packages", "dev-packages"].map((name) => section(pipfile, name)),
  ];
  // An entry with a table may be optional, for another platform, or not from the index at all.
  return lists
    .flatMap((list) => list.match(/^\w[\w.-]*(?= *= *["'])/gm) ?? [])
    .filter((name) => name !== "python");
}

/** Those of tox's default environment, without the lines that hold for some environments only. */
function toxPackages({ read }: Checkout): string[] {
  const [, deps = ""] =
    /^deps *=(.*(?:\n[ \t]+.*)*)/m.exec(section(read("tox.ini"), "testenv")) ?? [];
  return deps
    .split("\n")
    .map((line) => line.replace(/#.*|\s/g, ""))
    .filter((line) => /^\w[\w.,<>=!~*[\]-]*$/.test(line))
    .map((line) => (/^[\w.-]+$/.test(line) ? line : `'${line}'`));
}

function setupStep({ names, read }: Checkout): Toolchain["step"] {
  const isPinned = names.includes(".python-version");
  if (!isPinned && !/^requires-python *=/m.test(read("pyproject.toml"))) {
    return undefined;
  }
  const file = isPinned ? ".python-version" : "pyproject.toml";
  return { uses: "actions/setup-python@v6", with: { "python-version-file": `work/${file}` } };
}

function keyForTests(lines: string): string | undefined {
  return FOR_TESTS.find((name) => new RegExp(`^"?${name}"? *=`, "m").test(lines));
}
