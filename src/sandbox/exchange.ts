/** One API call with its reply. Bodies are parsed JSON, or undefined where they are not JSON. */
export interface ApiExchange {
  kind: "api";
  method: string;
  /** Without the `/api/v3` prefix and the query. */
  path: string;
  query: Record<string, string>;
  apiVersion: string;
  requestBody: unknown;
  status: number;
  responseBody: unknown;
}

export interface WebhookExchange {
  kind: "webhook";
  event: string;
  payload: Record<string, unknown>;
}

export type Exchange = ApiExchange | WebhookExchange;
