import { createHash } from "node:crypto";
import { html, raw } from "hono/html";
import { secureHeaders } from "hono/secure-headers";

export type Html = ReturnType<typeof html>;

const STYLE = `
  :root { color-scheme: light dark; font: 16px/1.55 system-ui, sans-serif; }
  main { max-width: 38rem; margin: 4rem auto; padding: 0 1rem; overflow-wrap: anywhere; }
  h1 { font-size: 1.6rem; line-height: 1.25; }
  label { display: block; margin-top: 1.25rem; font-weight: 600; }
  small { display: block; opacity: 0.75; }
  input { box-sizing: border-box; width: 100%; margin: 0.25rem 0; padding: 0.5rem; font: inherit; }
  button, .button { display: inline-block; text-decoration: none;
    margin-top: 1.25rem; padding: 0.55rem 1.1rem; border: 0; border-radius: 6px;
    background: #0b57c2; color: white; font: inherit; font-weight: 600; cursor: pointer; }
  code { padding: 0.1em 0.3em; border-radius: 4px; background: #8882; font-size: 0.9em; }
  [role="alert"] { padding: 0.5rem 1rem; border-left: 4px solid #cf222e; background: #cf222e18; }
`;

/** For pages outside the dashboard, which can't count on its stylesheet. None runs a script, loads anything or may be framed. */
export const pageHeaders = secureHeaders({
  strictTransportSecurity: false,
  contentSecurityPolicy: {
    defaultSrc: ["'none'"],
    styleSrc: [`'sha256-${createHash("sha256").update(STYLE).digest("base64")}'`],
    baseUri: ["'none'"],
    frameAncestors: ["'none'"],
  },
});

export function page(title: string, content: Html): Html {
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>${title}</title>
        <style>${raw(STYLE)}</style>
      </head>
      <body><main><h1>${title}</h1>${content}</main></body>
    </html>`;
}
