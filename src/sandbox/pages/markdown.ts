import MarkdownIt, { type StateCore, type Token } from "markdown-it";
import sanitizeHtml from "sanitize-html";

const ALERTS = ["note", "tip", "important", "warning", "caution"];

const SANITIZER: sanitizeHtml.IOptions = {
  allowedTags: `a b blockquote br code dd del details div dl dt em h1 h2 h3 h4 h5 h6 hr i img input
    ins kbd li ol p pre s samp span strong sub summary sup table tbody td tfoot th thead tr ul`.split(
    /\s+/,
  ),
  allowedAttributes: {
    a: ["href", "title"],
    details: ["open"],
    img: ["src", "alt"],
    input: ["type", "checked", "disabled", "data-line"],
    ol: ["start"],
    td: ["style", "align", "colspan"],
    th: ["style", "align", "colspan"],
  },
  allowedClasses: { blockquote: ALERTS, code: ["language-mermaid"] },
  allowedStyles: { "*": { "text-align": [/^(left|center|right)$/] } },
  allowedSchemes: ["http", "https", "mailto"],
  transformTags: {
    input: sanitizeHtml.simpleTransform("input", { type: "checkbox", disabled: "" }),
  },
};

const REFERENCE =
  /(?<![\w&/`])(?:@(?<login>[a-z\d][a-z\d-]{0,38}(?:\/[\w-]{1,100})?)|(?<repo>[\w.-]{1,39}\/[\w.-]{1,100})?(?:#|GH-)(?<number>\d{1,9})|(?<sha>[0-9a-f]{40}))(?!\w)/gi;

const TASK_BOX = /<input data-line="(\d+)"( checked)? type="checkbox" disabled \/>/g;

const parser = new MarkdownIt({ html: true, linkify: true, breaks: true });
// GitHub links addresses that have a scheme or start with www, but not names such as `deploy.md`.
parser.linkify.set({ fuzzyLink: false }).add("www.", {
  validate: /^[\w-]+\.[^\s<]*[\w/]/,
  normalize: (match) => {
    match.url = `http://${match.url}`;
  },
});
parser.core.ruler.before("inline", "tasks-and-alerts", markTasksAndAlerts);

/**
 * Renders Markdown to safe HTML as GitHub does in a comment. `repoPath` is `/owner/name`. Tasks can
 * be ticked if `taskForm` gives the id of a form for them.
 */
export function renderMarkdown(source: string, repoPath: string, taskForm?: string): string {
  const safe = sanitizeHtml(parser.render(source), SANITIZER);
  const tasks = taskLines(source);
  const withTasks = safe.replace(TASK_BOX, (_, line: string, checked?: string) =>
    taskForm !== undefined && tasks.includes(Number(line))
      ? taskButton(taskForm, Number(line), checked !== undefined)
      : `<input${checked ?? ""} type="checkbox" disabled />`,
  );
  return linkReferences(withTasks, repoPath);
}

/** Pages run no script, so a box that can be ticked is a button of a form. */
function taskButton(form: string, line: number, ticked: boolean): string {
  const action = ticked ? "untick" : "tick";
  return `<button class="task" form="${form}" name="${action}" value="${line}" role="checkbox" aria-checked="${ticked}" aria-label="${action}"></button>`;
}

/** The lines of the source, counted from 0, on which a task starts. */
export function taskLines(source: string): number[] {
  return parser.parse(source, {}).flatMap(({ meta }) => meta?.taskLine ?? []);
}

/** The source with the box on that line ticked or cleared. Null if the line holds no task. */
export function withTick(source: string, line: number, ticked: boolean): string | null {
  if (!taskLines(source).includes(line)) {
    return null;
  }
  return source
    .split(/(?<=\n|\r(?!\n))/)
    .map((text, index) =>
      index === line ? text.replace(/\[[ x]\]/i, ticked ? "[x]" : "[ ]") : text,
    )
    .join("");
}

function markTask(token: Token): void {
  const mark = /^\[([ x])\] /i.exec(token.content)?.[1];
  if (mark !== undefined && token.map) {
    const [taskLine] = token.map;
    const box = `<input data-line="${taskLine}"${mark === " " ? "" : " checked"}>`;
    token.meta = { taskLine };
    token.content = box + token.content.slice("[ ]".length);
  }
}

function markTasksAndAlerts({ tokens }: StateCore): void {
  tokens.forEach((token, index) => {
    const container = tokens[index - 2];
    if (token.type !== "inline" || container === undefined) {
      return;
    }
    if (container.type === "list_item_open") {
      markTask(token);
    } else if (container.type === "blockquote_open" && container.level === 0) {
      markAlert(container, token);
    }
  });
}

function markAlert(quote: Token, firstParagraph: Token): void {
  const kind = ALERTS.find((name) =>
    firstParagraph.content.toLowerCase().startsWith(`[!${name}]\n`),
  );
  if (kind !== undefined) {
    quote.attrSet("class", kind);
    firstParagraph.content = firstParagraph.content.slice(`[!${kind}]\n`.length);
  }
}

/**
 * GitHub looks for references in the rendered text, outside links and code, so a backslash
 * or an entity in the source does not stop a mention. In sanitized HTML every `<` opens a tag.
 */
function linkReferences(html: string, repoPath: string): string {
  let shelter = 0;
  return html.replace(/<[^>]*>|[^<]+/g, (piece) => {
    if (!piece.startsWith("<")) {
      return shelter > 0 ? piece : linkText(piece, repoPath);
    }
    if (/^<\/?(a|code|pre)[ >]/.test(piece)) {
      shelter += piece.startsWith("</") ? -1 : 1;
    }
    return piece;
  });
}

function linkText(text: string, repoPath: string): string {
  return text.replace(REFERENCE, (whole, login?: string, repo?: string, number?: string) => {
    if (login !== undefined) {
      return `<a class="mention" href="/${login}">${whole}</a>`;
    }
    if (number !== undefined) {
      const path = repo === undefined ? repoPath : `/${repo}`;
      return `<a class="reference" href="${path}/issues/${number}">${whole}</a>`;
    }
    return `<a class="reference" href="${repoPath}/commit/${whole}"><code>${whole.slice(0, 7)}</code></a>`;
  });
}
