// Executes the TypeScript file that it is given, in a process of its own. A route or a page that it exports is called.
import { createJiti } from "jiti";
import { createElement } from "react";
import { prerender } from "react-dom/static";

const jiti = createJiti(import.meta.url, { jsx: { runtime: "automatic" }, interopDefault: false });
const { default: Page, GET } = await jiti.import(process.argv[2]);

if (GET) {
  const response = await GET(new Request("http://localhost/"));
  if (!response.ok) throw new Error(`Its GET answered ${response.status}.`);
}

if (Page) {
  await prerender(createElement(Page, { searchParams: Promise.resolve({}) }));
  // A ReportView keeps its project open for as long as the server runs.
  process.exit();
}
