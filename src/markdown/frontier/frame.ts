export const FRONTIER_TITLE = "Frontier";

const TURN_OFF = "`governance.frontier_issue: false` in `.github/proofgate.yml` turns it off.";

const RESTORED = {
  closed: `This issue was closed, and Proofgate has opened it again. ${TURN_OFF}`,
  deleted: `The last Frontier issue was deleted, so Proofgate has opened this one. ${TURN_OFF}`,
};

const UNPINNED = {
  pinned: null,
  full: "This issue is not pinned: GitHub allows three pins, and all are taken. Unpin one, and Proofgate pins this.",
  refused: "GitHub did not let Proofgate pin this issue. Anyone with write access can pin it.",
};

export interface IssueCondition {
  restored: keyof typeof RESTORED | null;
  pin: keyof typeof UNPINNED;
}

/** The frontier, with what there is to say about the issue itself. */
export function framed(content: string, { restored, pin }: IssueCondition): string {
  const notes = [restored && RESTORED[restored], UNPINNED[pin]].filter((note) => note !== null);
  return [
    content,
    ...notes.map((note) => `> [!NOTE]\n> ${note}`),
    `<sub>Proofgate writes this issue from evidence, and restores it when it is edited or closed. Commands can be given here, as comments. ${TURN_OFF}</sub>`,
  ].join("\n\n");
}

export function retiredIssue(): string {
  return "Proofgate no longer keeps this issue. It comes back when `.github/proofgate.yml` has a project, and `governance.frontier_issue` is not `false`.";
}
