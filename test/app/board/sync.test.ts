import { beforeEach, describe, expect, test } from "vitest";
import { projectRecord, unitRecord } from "../../support/board.js";
import { db, startGitHub } from "./fixture.js";

const { rest, newRepository, people, owner } = await startGitHub();
const unpermitted = await startGitHub("organization_projects");

const issue = await rest("POST", "/issues", { title: "Work" });
const frontier = (status = "WARN") => ({
  projects: [projectRecord("app", status)],
  units: [unitRecord(issue.node_id, { project_id: "app" })],
});
const valuesOf = ({ rows }) => rows.map(({ id: _, ...values }) => values);
const reply = (data) => ({ status: 200, headers: {}, data });

beforeEach(async () => {
  await db.deleteFrom("board_turns").execute();
  await db.deleteFrom("timers").execute();
});

test("a board is made and filled, and from then on only differences are written", async () => {
  const { sync, name } = await newRepository();
  const { url, problem } = await sync(frontier());
  const board = await people.newest();
  expect([url, problem, board.title]).toEqual([board.url, null, `${name} frontier`]);
  const shared = { Frontier: "WARN", State: "active" };
  expect(valuesOf(board)).toEqual([
    {
      ...shared,
      Title: "app",
      Type: "project",
      Mode: "PIPELINE",
      "Next pointer": "Check in",
      Due: "2026-03-09",
    },
    {
      ...shared,
      Title: "Work",
      Type: "sprint",
      Mode: "TOOLSMITH",
      "Next pointer": "Write it",
      Due: "2026-03-05",
    },
  ]);
  expect(await sync(frontier())).toMatchObject({ reads: 1, writes: 0 });

  expect(await sync(frontier("FAIL"))).toMatchObject({ reads: 1, writes: 1 });
  expect((await people.newest()).reports).toMatchObject([{ status: "OFF_TRACK" }]);
  await sync({ ...frontier("PASS"), timestamp: "2026-03-09T00:00:00Z" });
  expect((await people.newest()).reports).toMatchObject([
    { status: "ON_TRACK" },
    { status: "OFF_TRACK" },
  ]);
});

test.each([
  [
    "project's item",
    "deleteProjectV2Item",
    (board) => ({ projectId: board.id, itemId: board.row("app").id }),
  ],
  [
    "unit's item",
    "deleteProjectV2Item",
    (board) => ({ projectId: board.id, itemId: board.row("Work").id }),
  ],
  ["field", "deleteProjectV2Field", (board) => ({ fieldId: board.field("Frontier").id })],
  [
    "option",
    "updateProjectV2Field",
    (board) => ({
      fieldId: board.field("Frontier").id,
      singleSelectOptions: board.field("Frontier").options.filter(({ name }) => name !== "WARN"),
    }),
  ],
  ["board", "deleteProjectV2", (board) => ({ projectId: board.id })],
])("a deleted %s is mended", async (_, mutation, input) => {
  const { sync } = await newRepository();
  const run = () => sync(frontier());
  await run();
  await run();
  const before = await people.newest();
  await owner.mutate(mutation, input(before));

  expect(await run()).toMatchObject({ problem: null });
  const after = valuesOf(await people.newest());
  expect(after).toHaveLength(2);
  expect(after).toEqual(expect.arrayContaining(valuesOf(before)));
  expect((await run()).writes).toBe(0);
});

test("an option made anew between the read and the write is looked up again by name", async () => {
  const { sync, wire } = await newRepository();
  await sync(frontier("PASS"));
  const { id: fieldId, options } = (await people.newest()).field("Frontier");
  wire.around = async (send) => {
    wire.around = (next) => next();
    const read = await send();
    const anew = options.map((each) => (each.name === "WARN" ? { ...each, id: undefined } : each));
    await people.mutate("updateProjectV2Field", { fieldId, singleSelectOptions: anew });
    return read;
  };
  expect(await sync(frontier("WARN"))).toMatchObject({ writes: 2, problem: null });
  expect((await people.newest()).row("app").Frontier).toBe("WARN");
});

test("an adopted board keeps people's options, items and values, and is shared", async () => {
  const theirs = await people.create("Roadmap");
  await people.addSelect(theirs, "state", ["Someday", "Active"]);
  await people.mutate("createProjectV2Field", {
    projectId: theirs.id,
    name: "Due",
    dataType: "TEXT",
  });
  await people.mutate("addProjectV2DraftIssue", { projectId: theirs.id, title: "Offsite" });
  await people.mutate("addProjectV2ItemById", { projectId: theirs.id, contentId: issue.node_id });
  await people.choose(await people.newest(), "Offsite", "state", "Someday");
  await people.choose(await people.newest(), "Work", "Status", "In Progress");

  const [one, two] = [await newRepository(), await newRepository()];
  const other = { projects: [projectRecord("app", "FAIL")] };
  const { problem } = await one.sync(frontier(), theirs.number);
  await two.sync(other, theirs.number);
  expect(problem).toContain('"Due" is not a date field');
  expect((await one.sync(frontier(), theirs.number)).writes).toBe(0);
  expect((await two.sync(other, theirs.number)).writes).toBe(0);

  const board = await people.newest();
  expect(valuesOf(board)[0]).toEqual({ Title: "Offsite", state: "Someday" });
  expect(board.row("Work")).toMatchObject({ Status: "In Progress", state: "Active" });
  expect(board.row("Work").Due).toBeUndefined();
  expect(board.row(`${one.name}: app`).Frontier).toBe("WARN");
  expect(board.row(`${two.name}: app`).Frontier).toBe("FAIL");
  expect(board.reports).toHaveLength(2);
});

test.each(["createProjectV2(", "addProjectV2DraftIssue("])(
  "nothing is made twice when the reply to %s) is lost",
  async (mutation) => {
    const { sync, wire, name } = await newRepository();
    wire.around = async (send, { query }) => {
      const response = await send();
      if (query.includes(mutation)) {
        wire.around = (next) => next();
        throw Object.assign(new Error("Bad Gateway"), { status: 502 });
      }
      return response;
    };
    expect((await sync(frontier())).problem).toBeNull();
    const boards = (await people.list()).filter(({ title }) => title === `${name} frontier`);
    expect(boards).toMatchObject([{ rows: [{ Frontier: "WARN" }, {}], reports: [{}] }]);
  },
);

test("where GitHub reserves the name Type, the field is Unit type", async () => {
  const { sync, wire } = await newRepository();
  wire.around = async (send, { variables }) => {
    const alias = Object.keys(variables).find((key) => variables[key]?.name === "Type");
    if (alias === undefined) {
      return send();
    }
    variables[alias].name = "Title";
    const response = await send();
    response.data.errors[0].message = "Name cannot have a reserved value";
    return response;
  };
  expect((await sync(frontier())).problem).toBeNull();
  expect((await people.newest()).row("Work")["Unit type"]).toBe("sprint");
  expect((await sync(frontier())).writes).toBe(0);
});

test("a long list is written over several jobs, projects first, with rests between", async () => {
  const { sync, pass } = await newRepository();
  const units = [];
  for (let index = 0; index < 160; index += 1) {
    units.push(unitRecord((await rest("POST", "/issues", { title: `Unit ${index}` })).node_id));
  }
  const long = { projects: [projectRecord("app")], units };
  expect(await sync(long)).toMatchObject({ writes: 31, problem: null });
  expect((await people.newest()).row("app").Frontier).toBe("PASS");
  expect(await db.selectFrom("timers").selectAll().execute()).toHaveLength(1);
  expect(await sync(long)).toMatchObject({ reads: 0, writes: 0 });

  pass(10);
  await sync(long);
  expect((await people.newest()).itemCount).toBe(161);
  expect(await sync(long)).toMatchObject({ reads: 2, writes: 0 });
  expect(await sync(long)).toMatchObject({ reads: 1, writes: 0 });
  pass(61);
  expect(await sync(long)).toMatchObject({ reads: 2, writes: 0 });
});

describe("a board that can't be written to", () => {
  test.each([
    [{ closed: true }, "is closed"],
    [{ public: true }, "is public and this repository is private"],
  ])("%j is explained", async (edit, words) => {
    const { id, number } = await people.create("Theirs");
    await people.mutate("updateProjectV2", { projectId: id, ...edit });
    const { writes, problem } = await (await newRepository()).sync(frontier(), number);
    expect([writes, problem]).toEqual([0, expect.stringContaining(words)]);
  });

  test("a change that is refused stops no other, and is not tried on every sweep", async () => {
    const { sync } = await newRepository();
    const wanted = { units: [unitRecord("Issue_MQ"), unitRecord(issue.node_id)] };
    expect((await sync(wanted)).problem).toContain("no longer exists");
    expect((await people.newest()).row("Work").Type).toBe("sprint");
    await sync(wanted);
    expect(await sync(wanted)).toMatchObject({ writes: 0, problem: expect.any(String) });
  });

  test("a rate limit rests the boards, and is not thrown to the queue", async () => {
    const { sync, wire, pass } = await newRepository();
    wire.around = async () => reply({ errors: [{ type: "RATE_LIMITED", message: "Limit" }] });
    expect(await sync(frontier())).toMatchObject({ reads: 1, problem: null });
    wire.around = (send) => send();
    expect((await sync(frontier())).reads).toBe(0);
    pass(2);
    expect((await sync(frontier())).url).not.toBeNull();
  });

  test("an outage is explained until it ends", async () => {
    const { sync, wire } = await newRepository();
    await sync(frontier());
    const { url } = await sync(frontier());
    wire.around = () => Promise.reject(new Error("socket hang up"));
    expect(await sync(frontier())).toMatchObject({
      url,
      problem: expect.stringContaining("failing"),
    });
    wire.around = (send) => send();
    expect(await sync(frontier())).toMatchObject({ url, problem: null });
  });

  test("a personal account is told of the token, and nothing is tried", async () => {
    const { sync, wire } = await newRepository();
    const projectsV2 = { nodes: [], pageInfo: { hasNextPage: false, endCursor: null } };
    wire.around = async () =>
      reply({ data: { node: { owner: { __typename: "User", id: "U" }, projectsV2 } } });
    expect(await sync(frontier())).toMatchObject({
      writes: 0,
      problem: expect.stringContaining("personal account"),
    });
  });

  test.each([
    [undefined, "Grant it write access"],
    ["not-a-live-token", "GitHub refuses PROOFGATE_BOARD_TOKEN (Bad credentials"],
    ["outsider", "GitHub refuses PROOFGATE_BOARD_TOKEN"],
  ])("without the permission, and with the token %s, says %j", async (boardToken, words) => {
    const { url, problem } = await (await unpermitted.newRepository({ boardToken })).sync({});
    expect([url, problem]).toEqual([null, expect.stringContaining(words)]);
    expect(problem).not.toContain("not-a-live-token");
  });
});

describe("the optional token", () => {
  test("reaches an organisation's board that the App can't", async () => {
    const { sync } = await unpermitted.newRepository({ boardToken: "author" });
    await sync({ projects: [projectRecord("app")] });
    await sync({ projects: [projectRecord("app", "FAIL")] });
    expect(await unpermitted.people.list()).toMatchObject([{ rows: [{ Frontier: "FAIL" }] }]);
  });

  test("reaches a person's board, and no board of another owner's", async () => {
    const { node_id } = await rest("POST", "/forks", {});
    const { sync } = await newRepository({ boardToken: "author", node_id });
    const { number } = await people.create("The organisation's");
    const wanted = { projects: [projectRecord("app")] };
    expect((await sync(wanted, number)).problem).toContain(`no board number ${number}`);
    expect((await people.newest()).itemCount).toBe(0);

    expect((await sync(wanted)).url).toContain("/users/author/projects/1");
    expect((await people.newest("author")).row("app").Frontier).toBe("PASS");
  });
});
