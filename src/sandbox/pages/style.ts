export const STYLE = `
:root { color-scheme: light dark; --page: #fff; --shade: #f6f8fa; --line: #d1d9e0; --text: #1f2328;
  --muted: #59636e; --link: #0969da; --good: #1a7f37; --bad: #cf222e; --wait: #9a6700; --done: #8250df }
@media (prefers-color-scheme: dark) {
  :root { --page: #0d1117; --shade: #151b23; --line: #3d444d; --text: #f0f6fc;
    --muted: #9198a1; --link: #4493f8; --good: #3fb950; --bad: #f85149; --wait: #d29922; --done: #ab7df8 }
}
* { box-sizing: border-box }
body { margin: 0; background: var(--page); color: var(--text); overflow-wrap: break-word;
  font: 14px/1.5 -apple-system, "Segoe UI", "Noto Sans", Helvetica, Arial, sans-serif }
main, .top > * { max-width: 980px; margin: 0 auto; padding: 0 16px }
main { padding-block: 24px 64px }
a { color: var(--link); text-decoration: none }
a:hover, .markdown a:not([class]) { text-decoration: underline }
h1 { margin: 0 0 8px; font-size: 28px; font-weight: 400; line-height: 1.25 }
h2 { margin: 24px 0 8px; font-size: 16px }
code, pre, .lines { font: 12px/1.6 ui-monospace, SFMono-Regular, Menlo, Consolas, "DejaVu Sans Mono", monospace }
code { padding: 2px 5px; border-radius: 6px; background: #818b9826 }
pre { margin: 0; padding: 12px 16px; overflow: auto }
pre code { padding: 0; background: none }
summary { cursor: pointer }
.muted { color: var(--muted) }
.good { --tone: var(--good) } .bad { --tone: var(--bad) } .wait { --tone: var(--wait) }
.done { --tone: var(--done) } .plain { --tone: var(--muted) }

.top { padding-top: 14px; background: var(--shade); border-bottom: 1px solid var(--line) }
.top a { color: inherit }
.top div { display: flex; flex-wrap: wrap; gap: 8px; align-items: center; font-size: 16px }
.top nav { display: flex; gap: 20px; margin-top: 6px; overflow-x: auto; white-space: nowrap }
.top nav a { padding: 8px 0; border-bottom: 2px solid transparent }
.top nav a[aria-current] { border-color: #fd8c73; font-weight: 600 }
.subtitle { margin: 0 0 16px; padding-bottom: 16px; border-bottom: 1px solid var(--line); color: var(--muted); line-height: 2 }
.state { margin-right: 6px; padding: 5px 12px; border-radius: 2em; background: var(--tone); color: var(--page); font-weight: 600 }
.tag { padding: 1px 8px; border: 1px solid var(--line); border-radius: 2em; color: var(--muted); font-size: 12px; font-weight: 500; white-space: nowrap }
.tag.label { border-color: color-mix(in srgb, var(--label) 60%, var(--muted)); background: color-mix(in srgb, var(--label) 20%, transparent); color: var(--text) }
.icon { flex: none; display: inline-block; width: 18px; height: 18px; border-radius: 50%; background: var(--tone);
  color: var(--page); font-size: 11px; font-weight: 700; line-height: 18px; text-align: center }
h1 .icon { vertical-align: middle }
.avatar { display: inline-block; width: 20px; height: 20px; border-radius: 50%; background: var(--muted); color: var(--page);
  font-size: 11px; font-weight: 700; line-height: 20px; text-align: center; text-transform: uppercase }
.avatar.bot { border-radius: 5px; background: var(--done) }

.box { margin-bottom: 16px; border: 1px solid var(--line); border-radius: 6px; overflow: hidden }
.box > * + * { border-top: 1px solid var(--line) }
.box > header, .row { display: flex; flex-wrap: wrap; gap: 4px 8px; align-items: center; padding: 8px 16px }
.box > header { background: var(--shade) }
.box > .body { padding: 16px }
.box:target { border-color: var(--link) }
.box.toned { border-color: var(--tone) }
.row > .grow { flex: 1 1 60%; min-width: 0 }
.row a.title { color: inherit; font-weight: 600 }
.end { margin-left: auto }
.event { margin: 0 0 16px; padding: 0 16px; color: var(--muted) }
.verbatim { white-space: pre-wrap }
.step::before { content: "›"; color: var(--muted) } [open] > .step::before { rotate: 90deg }
.reactions { margin-top: 12px }
.notice { margin-bottom: 16px; padding: 12px 16px; border: 1px solid var(--tone); border-radius: 6px; white-space: pre-wrap;
  background: color-mix(in srgb, var(--tone) 10%, transparent) }

textarea, select, button, .fields input { padding: 5px 12px; border: 1px solid var(--line); border-radius: 6px; background: var(--shade); color: var(--text); font: inherit }
textarea, .fields input { display: block; width: 100%; background: var(--page) }
textarea { min-height: 90px; resize: vertical }
.fields { display: grid; gap: 12px }
button { border-color: transparent; background: #1f883d; color: #fff; font-weight: 600; cursor: pointer }
button.quiet { border-color: var(--line); background: var(--shade); color: inherit }

.hue-green { --tone: var(--good) } .hue-red { --tone: var(--bad) } .hue-yellow, .hue-orange { --tone: var(--wait) }
.hue-blue { --tone: var(--link) } .hue-purple, .hue-pink { --tone: var(--done) } .hue-gray { --tone: var(--muted) }
.option { padding: 1px 8px; border: 1px solid color-mix(in srgb, var(--tone) 45%, transparent); border-radius: 2em; color: var(--tone);
  background: color-mix(in srgb, var(--tone) 12%, transparent); font-size: 12px; font-weight: 600; white-space: nowrap }
.board { overflow-x: auto }
.board > table { width: 100%; border-collapse: collapse }
.board :is(th, td) { padding: 7px 8px; border-top: 1px solid var(--line); text-align: left; vertical-align: top }
.board :is(th, td):first-child { padding-left: 16px }
.board > table > thead th { border: 0; color: var(--muted); font-size: 12px; white-space: nowrap }
.board tbody th[colspan] { background: var(--shade) }
.board .name { min-width: 200px; width: 26% } .board .name > a, .board summary { color: inherit; font-weight: 600 }
.board td time { white-space: nowrap } .board details .markdown { margin-top: 8px; font-size: 12px }

.lines { padding: 8px 0; overflow-x: auto; background: var(--shade) }
.lines > div { min-height: 1.6em; padding: 0 16px; white-space: pre-wrap }
.lines .heading, .lines .hunk { color: var(--link) }
.lines .error { color: var(--bad) } .lines .warning { color: var(--wait) }
.lines .added { background: #2ea04326 } .lines .removed { background: #f8514926 }
.lines > :target { background: #d2992240 }
.lines .number { display: inline-block; width: 4ch; margin-right: 16px; color: var(--muted); text-align: right; user-select: none }

.markdown > :first-child { margin-top: 0 } .markdown > :last-child { margin-bottom: 0 }
.markdown :is(p, ul, ol, table, pre, blockquote, details) { margin-block: 0 16px }
.markdown :is(li, blockquote, details) > :last-child:not(summary) { margin-bottom: 0 }
.markdown details[open] > summary { margin-bottom: 8px }
.markdown :is(h1, h2, h3, h4) { margin: 24px 0 12px; font-weight: 600; line-height: 1.25 }
.markdown > :is(h1, h2, h3, h4):first-child { margin-top: 0 }
.markdown :is(h1, h2) { padding-bottom: 6px; border-bottom: 1px solid var(--line) }
.markdown h2 { font-size: 21px } .markdown h3 { font-size: 17px }
.markdown ul, .markdown ol { padding-left: 28px }
.markdown li:has(> input, > p > input) { list-style: none } .markdown li input { margin: 0 4px 0 -20px }
.markdown button.task { width: 16px; height: 16px; margin: 0 4px 0 -24px; padding: 0; border: 1px solid var(--muted); border-radius: 3px;
  background: var(--page); font-size: 11px; line-height: 14px; vertical-align: text-bottom }
.markdown button.task[aria-checked="true"] { border-color: var(--link); background: var(--link) }
.markdown button.task[aria-checked="true"]::before { content: "✓" }
.markdown li:has(> .task, > p > .task) { list-style: none }
.markdown pre:has(> .language-mermaid) { border: 1px solid var(--line) }
.markdown .language-mermaid::before { content: "Mermaid diagram, which GitHub draws"; display: block; margin-bottom: 6px; color: var(--muted); font-family: sans-serif }
.markdown pre { border-radius: 6px; background: var(--shade) }
.markdown hr { height: 3px; border: 0; background: var(--line) }
.markdown table { display: block; max-width: 100%; overflow: auto; border-collapse: collapse }
.markdown :is(td, th) { padding: 6px 13px; border: 1px solid var(--line) }
.markdown tr:nth-child(even) { background: var(--shade) }
.markdown blockquote { margin-inline: 0; padding: 0 14px; border-left: 4px solid var(--tone, var(--line)); color: var(--muted) }
.markdown blockquote[class] { padding-block: 6px; color: inherit }
.markdown blockquote[class]::before { content: attr(class); display: block; color: var(--tone); font-weight: 600; text-transform: capitalize }
.markdown .note { --tone: var(--link) } .markdown .tip { --tone: var(--good) } .markdown .important { --tone: var(--done) }
.markdown .warning { --tone: var(--wait) } .markdown .caution { --tone: var(--bad) }
.markdown .mention { padding: 0 2px; border-radius: 4px; background: #d2992240; color: inherit; font-weight: 600 }
`;
