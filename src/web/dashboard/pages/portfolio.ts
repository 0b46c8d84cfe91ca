import { html } from "hono/html";
import type { PortfolioView } from "../../../app/views/portfolio.js";
import { CONFIG_PATHS } from "../../../model/config/paths.js";
import type { Status } from "../../../model/status.js";
import { tally } from "../../../rules/frontier/tally.js";
import { counted } from "../../../rules/status/wording.js";
import type { Html } from "../../page.js";
import type { Page } from "../layout.js";
import { card, empty, foldedRows, notice, rows, split, tiles } from "../parts/blocks.js";
import { historyChart } from "../parts/charts.js";
import { pill } from "../parts/pill.js";
import { type Content, dotted, inline, lasting, link, outLink } from "../parts/text.js";
import { movesCard, unitsCard } from "../parts/work.js";
import { pathIn } from "../paths.js";

const UNFOLDED = 8;
const SET_UP = `No project is defined yet. Run \`proofgate init\` in a checkout, and merge the \`${CONFIG_PATHS[0]}\` that it writes.`;

/** `later` is the address of the repositories that did not fit. */
export function portfolioPage(view: PortfolioView, later: string | null): Page {
  const frame = { title: "Portfolio", tab: "portfolio" } as const;
  if (view.repositories.length === 0) {
    const advice =
      "Proofgate is on no repository that you can read. Install the App on one, from its page on GitHub, and run `proofgate init` in a checkout. To look around first, run `proofgate demo`.";
    return { ...frame, content: card("No repositories yet", empty(advice)) };
  }
  const more =
    later &&
    notice(
      "busy",
      html`These are only some of your repositories. ${link("See the next ones", later)}.`,
    );
  const columns = split(
    [projectsCard(view), pullsCard(view)],
    [movesCard(view.moves), repositoriesCard(view)],
  );
  return {
    ...frame,
    lead: summaryOf(view),
    content: html`${more}${noticesOf(view)}${counts(view)}${columns}`,
  };
}

export function repositoryPage(view: PortfolioView, fullName: string): Page {
  const frontier = view.repositories[0]?.frontier;
  const resting =
    frontier?.resting.map(({ title, state }) => html`${pill(state, "plain")} ${title}`) ?? [];
  const columns = split(
    [
      projectsCard(view),
      pullsCard(view),
      frontier && unitsCard(fullName, frontier.units, view.timestamp),
    ],
    [movesCard(view.moves), resting.length > 0 && card("Resting projects", rows(resting))],
  );
  const wip =
    frontier && `${counted(frontier.wip.active, "active unit")} of ${frontier.wip.cap} allowed`;
  return {
    title: fullName,
    tab: "overview",
    lead: html`${dotted(summaryOf(view), wip, frontier && outLink("Open on GitHub", frontier.url))}`,
    content: html`${noticesOf(view)}${counts(view)}${columns}`,
  };
}

function summaryOf({ projects }: PortfolioView): string {
  return projects.length === 0 ? "Nothing is tracked yet" : tally(projects);
}

function noticesOf({ repositories }: PortfolioView): Content {
  return repositories.map(({ full_name, frontier }) =>
    frontier?.notices.map((text) =>
      notice("warn", html`<strong>${full_name}</strong>: ${inline(text)}`),
    ),
  );
}

function counts({ projects, pulls }: PortfolioView): Content {
  const having = (status: Status): number =>
    projects.filter(({ derived_status }) => derived_status === status).length;
  return (
    projects.length > 0 &&
    tiles([
      ["Failing", having("FAIL"), "bad"],
      ["Warning", having("WARN"), "warn"],
      ["Passing", having("PASS"), "good"],
      ["Ready to merge", pulls.filter(({ verdict }) => verdict === "ACCEPT").length, "busy"],
    ])
  );
}

function projectsCard(view: PortfolioView): Html {
  const items = view.projects.map((project) => {
    const { repository, project_id, title, derived_status, since, cadence, endpoints } = project;
    const passing = endpoints.filter(({ status }) => status === "PASS").length;
    const [why] = project.notes;
    const about = dotted(
      view.repositories.length > 1 && repository,
      `${passing} of ${counted(endpoints.length, "endpoint")} passing`,
      since && [`${derived_status} `, lasting(since, view.timestamp)],
    );
    return html`<div class="row">
      <div>
        <div class="line">
          ${pill(derived_status)}
          <h3>${link(title, pathIn(repository, "projects", project_id))}</h3>
          ${cadence.state !== "on_track" && pill(cadence.state)}
        </div>
        ${why && html`<p>${inline(why)}</p>`}
        <p><small>${about}</small></p>
      </div>
      ${historyChart(project.history)}
    </div>`;
  });
  const ailing = view.projects.filter(({ derived_status }) => derived_status !== "PASS");
  const list = foldedRows(items, Math.max(UNFOLDED, ailing.length));
  return card("Projects, worst first", items.length === 0 ? empty(SET_UP) : list);
}

function pullsCard({ pulls, repositories }: PortfolioView): Html {
  if (pulls.length === 0) {
    return card(
      "At the gate",
      empty("No pull request is open. Open one, and its verdict appears here."),
    );
  }
  const items = pulls.map(({ repository, number, title, verdict, sequence, reasons: [first] }) => {
    const name = `${repositories.length > 1 ? repository : ""}#${number} ${title}`;
    return html`<div class="line">${pill(verdict)}<h3>${link(name, pathIn(repository, "decisions", sequence))}</h3></div>
      <p><small>${inline(first?.next_step ?? "The gate holds nothing back.")}</small></p>`;
  });
  return card("At the gate", foldedRows(items, UNFOLDED));
}

function repositoriesCard({ repositories, projects }: PortfolioView): Html {
  const items = repositories.map(({ full_name, frontier }) => {
    const own = projects.filter(({ repository }) => repository === full_name);
    const state = frontier ? tally(own) : "No project yet. Run `proofgate init` in it.";
    return html`<h3>${link(full_name, pathIn(full_name))}</h3><small>${inline(state)}</small>`;
  });
  return card("Repositories", foldedRows(items, UNFOLDED));
}
