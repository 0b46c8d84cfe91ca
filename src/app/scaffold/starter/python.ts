import type { Checkout, Toolchain } from "./toolchain.js";

/** An environment of its own, so that a run at a desk leaves the user's packages alone. */
const ENVIRONMENT = ".proofgate/venv";
const PYTHON = `${ENVIRONMENT}/bin/python`;
const REPORT = "reports/pytest.xml";

const REQUIREMENTS = /^(?:(?:dev|tests?)[-_])?requirements(?:[-_](?:dev|tests?))?\.txt$/;
const PROJECT_FILES = /^(?:pyproject\.toml|setup\.(?:py|cfg)|tox\.ini|pytest\.ini)$/;
const TESTS = /^(?:tests?|testing|conftest\.py|pytest\.ini|test_\w+\.py)$/;

export function pythonToolchain({ names, read }: Checkout): Toolchain | null {
  const requirements = names.filter((name) => REQUIREMENTS.test(name));
  if (requirements.length === 0 && !names.some((name) => PROJECT_FILES.test(name))) {
    return null;
  }
  const pyproject = read("pyproject.toml");
  if (!names.some((name) => TESTS.test(name)) && !pyproject.includes("pytest")) {
    return null;
  }
  const isPackage = names.includes("setup.py") || /^\[(?:project|build-system)\]/m.test(pyproject);
  const packages = [
    ...requirements.map((name) => `-r ${name}`),
    ...(isPackage ? [`-e ${withTestExtra(pyproject)}`] : []),
    "pytest",
  ];
  return {
    name: "python",
    setup: `python3 -m venv ${ENVIRONMENT} && ${PYTHON} -m pip install ${packages.join(" ")}`,
    // pytest runs unittest's tests too, and its report shows whether any ran.
    checks: [{ name: "test", command: `${PYTHON} -m pytest --junitxml=${REPORT}`, junit: REPORT }],
  };
}

function withTestExtra(pyproject: string): string {
  const extras = pyproject.split("[project.optional-dependencies]")[1]?.split(/^\[/m)[0] ?? "";
  const extra = ["test", "tests", "testing", "dev"].find((name) =>
    new RegExp(`^${name} *=`, "m").test(extras),
  );
  return extra ? `".[${extra}]"` : ".";
}
