import { createServer } from "node:http";
import { createNodeMiddleware, createProbot } from "probot";

// The baseline for intake: Probot's own middleware, and a handler that does nothing.
const middleware = await createNodeMiddleware((app) => app.on("pull_request", () => undefined), {
  probot: createProbot(),
});
createServer((request, response) => {
  void middleware(request, response, () => response.writeHead(404).end());
}).listen(Number(process.env.PORT), process.env.HOST);
