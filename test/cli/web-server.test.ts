// The portal's HTTP server, with a handler of the test's own.
import { afterAll, expect, test } from "vitest";
import { WebServer } from "../../lib/cli/web-server.ts";

const BODY = "id,name\r\n".repeat(1000);
const server = new WebServer(() => undefined);
server.serve((request, response) => response.setHeader("content-type", request.url.slice(1)).end(BODY));
const { address } = await server.listen({ port: 0, host: "127.0.0.1" });
afterAll(() => server.drain(0));

test.each([
  ["text/csv", "gzip", "gzip"],
  ["text/html", "br, gzip", "br"],
  ["text/html", "identity", null],
  ["application/pdf", "br, gzip", null],
])("%s, for a client that accepts %s, has the encoding %s", async (type, accepted, encoding) => {
  const response = await fetch(`${address}/${type}`, { headers: { "accept-encoding": accepted } });
  expect(response.headers.get("content-encoding")).toBe(encoding);
  expect(await response.text()).toBe(BODY);
});
