import { Hono } from "hono";
import { secureHeaders } from "hono/secure-headers";
import { sha256 } from "../../model/digest.js";
import { LIVE_SCRIPT } from "./assets/live.js";
import { STYLESHEET } from "./assets/stylesheet.js";

const ICON = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24"><rect width="24" height="24" rx="6" fill="#0b57c2"/><path d="M5.5 19V10a6.5 5.5 0 0 1 13 0v9M9 13l2.2 2.3L15 10.5" fill="none" stroke="#fff" stroke-width="2" stroke-linecap="round" stroke-linejoin="round"/></svg>`;

const ASSETS = {
  "dashboard.css": { type: "text/css", body: STYLESHEET },
  "live.js": { type: "text/javascript", body: LIVE_SCRIPT },
  "icon.svg": { type: "image/svg+xml", body: ICON },
};

const VERSION = sha256(JSON.stringify(ASSETS)).slice(0, 12);

/** Nothing inline, nothing from elsewhere, no framing. */
export const dashboardHeaders = secureHeaders({
  strictTransportSecurity: false,
  contentSecurityPolicy: {
    defaultSrc: ["'none'"],
    styleSrc: ["'self'"],
    scriptSrc: ["'self'"],
    imgSrc: ["'self'"],
    connectSrc: ["'self'"],
    formAction: ["'self'"],
    baseUri: ["'none'"],
    frameAncestors: ["'none'"],
  },
});

/** The address changes with the content, so a browser may keep it. */
export function assetPath(name: keyof typeof ASSETS): string {
  return `/assets/${name}?v=${VERSION}`;
}

export function assetRoutes(): Hono {
  const routes = new Hono();
  for (const [name, { type, body }] of Object.entries(ASSETS)) {
    const headers = { "content-type": `${type}; charset=utf-8`, "cache-control": "max-age=86400" };
    routes.get(`/assets/${name}`, (context) => context.body(body, 200, headers));
  }
  return routes;
}
