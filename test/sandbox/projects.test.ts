import { expect, test } from "vitest";
import { boardsAs } from "../support/board.js";
import { startHarness } from "./harness.js";

const github = await startHarness();
const { api, web, repo } = github.sandbox;
const as = (who: string) => boardsAs(api, github.tokens[who] ?? who);
const author = as("author");
const openIssue = (title: string, body = "") => github.ok("author", "POST issues", { title, body });
const page = async (path: string) => (await fetch(web + path)).text();

async function boardWithDraft(title = "Note") {
  const { id } = await author.create("Plans");
  await author.mutate("addProjectV2DraftIssue", { projectId: id, title });
  return author.newest();
}

test("creating twice makes two boards and two drafts, but an issue is added once", async () => {
  const [first, second] = [await author.create("Same"), await author.create("Same")];
  expect(second.number).toBe(first.number + 1);
  const { node_id } = await openIssue("Work");
  for (const _ of [1, 2]) {
    await author.mutate("addProjectV2ItemById", { projectId: second.id, contentId: node_id });
    await author.mutate("addProjectV2DraftIssue", { projectId: second.id, title: "Note" });
  }
  expect((await author.newest()).rows.map(({ Title }) => Title)).toEqual(["Work", "Note", "Note"]);
  await as("admin").mutate("deleteIssue", { issueId: node_id });
  expect((await author.newest()).itemCount).toBe(2);
});

test("options are replaced whole: a value lasts only if its option's id is resent", async () => {
  const board = await boardWithDraft();
  await author.choose(board, "Note", "Status", "Todo");
  const { id: fieldId, options } = board.field("Status");
  const statusAfter = async (singleSelectOptions) => {
    await author.mutate("updateProjectV2Field", { fieldId, singleSelectOptions });
    return (await author.newest()).row("Note").Status;
  };
  expect(await statusAfter([])).toBe("Todo");
  expect(await statusAfter([{ ...options[0], name: "Later" }])).toBe("Later");
  expect(await statusAfter([{ ...options[0], id: undefined }])).toBeUndefined();
});

test.each([
  ["a stale option", { value: { singleSelectOptionId: "gone" } }, "does not belong"],
  ["a value of another type", { value: { text: "x" } }, "Did not receive"],
  ["two values", { value: { text: "x", number: 1 } }, "exactly one"],
  ["an unknown item", { itemId: "ProjectV2Item_MQ" }, "Could not resolve"],
])("%s is refused", async (_, input, message) => {
  const board = await boardWithDraft();
  const { errors } = await author.attempt("updateProjectV2ItemFieldValue", {
    projectId: board.id,
    itemId: board.row("Note").id,
    fieldId: board.field("Status").id,
    value: { singleSelectOptionId: board.field("Status").options[0].id },
    ...input,
  });
  expect(errors[0].message).toContain(message);
});

test.each([
  [{ name: "status", dataType: "TEXT" }, "already been taken"],
  [{ name: "Empty", dataType: "SINGLE_SELECT" }, "At least one"],
  [
    {
      name: "Many",
      dataType: "SINGLE_SELECT",
      singleSelectOptions: Array(51).fill({ name: "a", color: "RED", description: "" }),
    },
    "at most 50",
  ],
])("field %# is refused", async (input, message) => {
  const { id } = await author.create("Plans");
  const { errors } = await author.attempt("createProjectV2Field", { projectId: id, ...input });
  expect(errors[0].message).toContain(message);
});

test("archived items are listed only when asked for, and every id is a node", async () => {
  const board = await boardWithDraft();
  const itemId = board.row("Note").id;
  await author.mutate("archiveProjectV2Item", { projectId: board.id, itemId });
  const { data } = await author.ask(
    `query($ids: [ID!]!) { nodes(ids: $ids) { __typename ... on ProjectV2 {
      usual: items { totalCount } archived: items(archivedStates: [ARCHIVED]) { totalCount }
    } } }`,
    { ids: [board.id, itemId, board.field("Status").id, "ProjectV2_MQ"] },
  );
  expect(data.nodes).toEqual([
    { __typename: "ProjectV2", usual: { totalCount: 0 }, archived: { totalCount: 1 } },
    { __typename: "ProjectV2Item" },
    { __typename: "ProjectV2SingleSelectField" },
    null,
  ]);
});

test("a person's boards are hidden from the App, and an organisation's from outsiders", async () => {
  const own = await author.create("Mine", "author");
  expect(await author.list("author")).toHaveLength(1);
  expect(await as("app").list("author")).toEqual([]);
  expect(await as("outsider").list()).toEqual([]);
  const rename = (who: string, { id }) =>
    as(who).attempt("updateProjectV2", { projectId: id, title: "x" });
  expect((await rename("app", own)).errors[0].type).toBe("NOT_FOUND");
  expect((await rename("app", await author.create("Ours"))).errors).toBeUndefined();
  const { errors } = await as("other-app[bot]").ask(
    '{ organization(login: "acme") { projectsV2 { totalCount } } }',
  );
  expect(errors[0].type).toBe("FORBIDDEN");
});

test("a linked board is on the home page and under its tab, with its text kept as text", async () => {
  const board = await boardWithDraft("<script>");
  const repositoryId = (await github.ok("author", "GET ")).node_id;
  await author.mutate("linkProjectV2ToRepository", { projectId: board.id, repositoryId });
  expect(await page("/")).toContain(new URL(board.url).pathname);
  expect(await page(`/${repo}/projects`)).toContain("<summary>&lt;script&gt;</summary>");
});

test("a fourth pin is refused, and a deleted issue frees its pin but not its number", async () => {
  const issues = await Promise.all(["a", "b", "c", "d"].map((title) => openIssue(title)));
  const pin = (issue, who = "app") => as(who).attempt("pinIssue", { issueId: issue.node_id });
  expect((await pin(issues[0], "outsider")).errors[0].type).toBe("FORBIDDEN");
  for (const issue of issues.slice(0, 3)) {
    await pin(issue);
  }
  expect((await pin(issues[3])).errors[0].message).toBe("Maximum 3 pinned issues per repository");
  expect(await page("/")).toContain("Pinned issues");

  await as("admin").mutate("deleteIssue", { issueId: issues[0].node_id });
  expect((await github.query("pinnedIssues { totalCount }")).pinnedIssues.totalCount).toBe(2);
  expect((await openIssue("e")).number).toBe(Math.max(...issues.map(({ number }) => number)) + 1);
});

test("a revert takes back its own pull request alone", async () => {
  const pull = await github.openPull("added");
  await github.check(pull.head.sha);
  await github.ok("author", `PUT pulls/${pull.number}/merge`, { merge_method: "squash" });
  await github.commit("main", { later: "kept\n" });
  const { revertPullRequest } = await as("app").mutate(
    "revertPullRequest",
    { pullRequestId: pull.node_id },
    "revertPullRequest { number }",
  );
  const files = await github.ok("author", `GET pulls/${revertPullRequest.number}/files`);
  expect(files).toMatchObject([{ filename: "added", status: "removed" }]);
});

test("a box on the page edits its own line, as the person who ticked it", async () => {
  const body = "```\r\n- [ ] code\r\n```\r\n- [x] one\r\n- [ ] two [ ]";
  const { number } = await openIssue("Boxes", body);
  const path = `/${repo}/issues/${number}`;
  expect(await page(path)).toContain('name="tick" value="4"');
  const submit = async (fields) =>
    (await fetch(web + path, { method: "POST", body: new URLSearchParams(fields) })).status;
  expect(await submit({ person: "outsider", tick: "4" })).toBe(403);
  expect(await submit({ person: "reviewer", tick: "1" })).toBe(404);
  expect(await submit({ person: "reviewer", tick: "4" })).toBe(200);

  const { issue } = await github.query(
    `issue(number: ${number}) { userContentEdits(first: 5) { nodes { diff editor { login } } } }`,
  );
  expect(issue.userContentEdits.nodes).toEqual([
    { diff: body.replace("[ ] two", "[x] two"), editor: { login: "reviewer" } },
    { diff: body, editor: { login: "author" } },
  ]);
});
