/** Every page's look. Each colour is given for light and for dark, and holds WCAG AA in both. */
export const STYLESHEET = `
:root {
  color-scheme: light dark;
  --page: light-dark(#f5f6f8, #0e1116);
  --card: light-dark(#ffffff, #171b22);
  --well: light-dark(#eff1f4, #21262f);
  --line: light-dark(#dadee4, #303742);
  --text: light-dark(#1b2028, #e6eaf0);
  --muted: light-dark(#565f6c, #9fa9b7);
  --link: light-dark(#0b57c2, #7cb3ff);
  font: 15px/1.5 -apple-system, BlinkMacSystemFont, "Segoe UI", Roboto, Helvetica, Arial, sans-serif;
}
.good { --ink: light-dark(#116329, #6bd888); --wash: light-dark(#dff6e4, #14291c); --mark: light-dark(#3aa65b, #2f9450); }
.warn { --ink: light-dark(#7a4d00, #f0c15a); --wash: light-dark(#fff2cc, #30260e); --mark: #d99a14; }
.bad { --ink: light-dark(#b01c28, #ff9791); --wash: light-dark(#ffe8e7, #381a1c); --mark: light-dark(#d9363e, #ee5a55); }
.busy { --ink: var(--link); --wash: light-dark(#e2eeff, #14253f); --mark: #3d84e6; }
.plain { --ink: var(--muted); --wash: var(--well); --mark: var(--line); }

* { box-sizing: border-box; }
body { margin: 0; background: var(--page); color: var(--text); overflow-wrap: anywhere; }
main, .bar { max-width: 74rem; margin: 0 auto; padding: 0 1.25rem; }
main { padding-block: 1.5rem 4rem; }
h1 { margin: 0; font-size: 1.65rem; line-height: 1.25; letter-spacing: -0.015em; }
h2 { margin: 0 0 0.75rem; font-size: 1.05rem; }
h3 { margin: 0; font-size: 1rem; }
p { margin: 0.35rem 0; }
ul { list-style: disc; }
ul, ol { margin: 0.35rem 0; padding-left: 1.25rem; }
a { color: var(--link); text-underline-offset: 0.15em; }
h3 a, td a, nav a, .timeline a, .brand { text-decoration: none; }
td p a, a:hover, .timeline a:hover { text-decoration: underline; }
:focus-visible { outline: 2px solid var(--link); outline-offset: 2px; }
code, pre, textarea { font: 0.87rem/1.5 ui-monospace, SFMono-Regular, Menlo, Consolas, monospace; }
code { padding: 0.08em 0.35em; border-radius: 4px; background: light-dark(#0000000d, #ffffff10); }
pre { margin: 0.5rem 0; padding: 0.75rem 1rem; border-radius: 6px; background: var(--well); white-space: pre-wrap; }
summary { padding: 0.3rem 0; color: var(--link); cursor: pointer; }
time { white-space: nowrap; }
small, .muted, .lead, dt, figcaption, th { color: var(--muted); }
small, figcaption { font-size: 0.87rem; }
.lead { margin: 0.35rem 0 0; }
.heading { margin-bottom: 1.25rem; }
.skip:not(:focus) { position: absolute; clip-path: inset(50%); }

header { border-bottom: 1px solid var(--line); background: var(--card); }
.bar, .bar nav, .bar form, .line { display: flex; flex-wrap: wrap; align-items: center; gap: 0.25rem 1.1rem; }
.line { gap: 0.35rem 0.6rem; }
.bar:first-of-type { padding-block: 0.5rem; }
.bar form { margin-left: auto; gap: 0.6rem; }
.brand { display: flex; align-items: center; gap: 0.45rem; color: inherit; font-size: 1.05rem; font-weight: 700; }
.bar nav a { padding: 0.45rem 0; border-block: 2px solid transparent; color: var(--muted); }
.bar nav a[aria-current] { border-bottom-color: var(--link); color: var(--text); font-weight: 600; }

.card { min-width: 0; margin-bottom: 1rem; padding: 1rem 1.25rem; border: 1px solid var(--line); border-radius: 10px; background: var(--card); }
.split { display: grid; grid-template-columns: minmax(0, 1fr) 22rem; gap: 0 1rem; align-items: start; }
.pair { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(16rem, 100%), 1fr)); gap: 0 1rem; }
.tiles { display: grid; grid-template-columns: repeat(4, 1fr); gap: 1rem; margin: 0 0 1rem; }
.tiles > div { padding: 0.7rem 1.25rem; border: 1px solid var(--line); border-radius: 10px; background: var(--card); }
.tiles dd { margin: 0; color: var(--ink); font-size: 1.7rem; font-weight: 650; line-height: 1.2; }
.notice { margin: 0 0 1rem; padding: 0.75rem 1.1rem; border-left: 4px solid var(--mark, var(--link)); border-radius: 6px; background: var(--wash, var(--well)); }
.notice h2 { margin: 0; color: var(--ink); font-size: 1.15rem; }
.empty { margin: 0; padding: 1.25rem; border: 1px dashed var(--line); border-radius: 8px; color: var(--muted); text-align: center; }
.pill { display: inline-block; padding: 0.08rem 0.55rem; border-radius: 1rem; background: var(--wash); color: var(--ink); font-size: 0.8rem; font-weight: 650; white-space: nowrap; }

.rows { margin: 0; padding: 0; list-style: none; }
.rows > li { padding: 0.75rem 0; border-top: 1px solid var(--line); }
.rows > li:last-child { padding-bottom: 0; }
.row { display: grid; grid-template-columns: minmax(0, 1fr) 15rem; gap: 0.4rem 1.5rem; align-items: start; }
.line > h3 { max-width: 100%; }
.rule { display: grid; grid-template-columns: 8rem minmax(0, 1fr); gap: 0.25rem 1rem; }
.rule > div > :first-child { margin-top: 0; }
.rule .notice { margin: 0.5rem 0 0; padding: 0.35rem 0.8rem; }
.timeline { margin: 0; padding: 0 0 0 0.3rem; list-style: none; }
.timeline li { position: relative; padding: 0 0 0.8rem 1.1rem; border-left: 2px solid var(--line); }
.timeline li:last-child { padding-bottom: 0; border-color: transparent; }
.timeline li::before { content: ""; position: absolute; top: 0.35rem; left: -0.42rem; width: 0.7rem; height: 0.7rem; border-radius: 50%; background: var(--mark); }
.timeline small { display: block; }
.timeline [aria-current] { color: inherit; font-weight: 650; text-decoration: none; }
.facts { display: grid; grid-template-columns: max-content minmax(0, 1fr); gap: 0.3rem 1.25rem; margin: 0.35rem 0; }
.facts dd, .facts ul { margin: 0; }

table { width: 100%; margin: 0.25rem 0; border-collapse: collapse; }
th, td { padding: 0.5rem 0.9rem 0.5rem 0; text-align: left; vertical-align: baseline; }
th { font-size: 0.8rem; font-weight: 600; white-space: nowrap; }
td { min-width: 4.5rem; border-top: 1px solid var(--line); }
td p { margin: 0; }

figure { margin: 0.5rem 0 0; }
figure svg { display: block; width: 100%; }
figcaption { margin-top: 0.2rem; }
.strip { height: 1.5rem; }
.bars { height: 3rem; }
rect { fill: var(--mark); }

button, .button { display: inline-block; padding: 0.35rem 0.85rem; border: 1px solid var(--line); border-radius: 6px; background: var(--card); color: var(--text); font: inherit; text-decoration: none; white-space: nowrap; cursor: pointer; }
button:hover, .button:hover { background: var(--well); text-decoration: none; }
button.primary { border-color: transparent; background: #0b57c2; color: #fff; font-weight: 600; }
button.danger { color: light-dark(#b01c28, #ff9791); }
input, select, textarea { max-width: 100%; padding: 0.35rem 0.6rem; border: 1px solid var(--muted); border-radius: 6px; background: var(--card); color: inherit; }
input, select { font: inherit; }
select { padding-block: 0.45rem; }
textarea { display: block; width: 100%; margin: 0.35rem 0 0.75rem; }
.fields { display: flex; flex-wrap: wrap; align-items: end; gap: 0.75rem; margin-bottom: 0.75rem; }
.fields > label { display: grid; gap: 0.15rem; max-width: 100%; }
.fields small { font-weight: 400; }
.actions { margin: 0.75rem 0; }
.aside { margin-left: auto; }

@media (max-width: 60rem) { .split { grid-template-columns: minmax(0, 1fr); } }
@media (max-width: 44rem) {
  main, .bar { padding-inline: 0.75rem; }
  .bar, .bar nav { column-gap: 0.8rem; }
  .bar:first-of-type nav { order: 1; width: 100%; }
  .card { padding-inline: 0.9rem; }
  .row, .rule { grid-template-columns: minmax(0, 1fr); }
  .tiles { grid-template-columns: repeat(2, 1fr); gap: 0.5rem; }
  thead { position: absolute; clip-path: inset(50%); width: 1px; height: 1px; overflow: hidden; }
  tbody tr { display: block; padding: 0.5rem 0; border-top: 1px solid var(--line); }
  td { display: grid; grid-template-columns: 6rem minmax(0, 1fr); padding: 0.12rem 0; border: 0; }
  td::before { content: attr(data-label); color: var(--muted); }
}
`;
