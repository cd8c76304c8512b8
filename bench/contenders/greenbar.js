// Greenbar as a contender, through its exported functions.
import { extname } from "node:path";
import { fileURLToPath } from "node:url";
import { openProject } from "greenbar";

export async function prepare({ report = "ledger", standard }) {
  const project = await openProject({ directory: fileURLToPath(new URL("../project", import.meta.url)) });
  return {
    async write(rows, out) {
      const { metadata } = await project.render(report, {
        format: extname(out).slice(1),
        params: { rows },
        standard,
        out,
      });
      if (metadata.rows !== rows || metadata.warnings.length > 0) throw new Error(JSON.stringify(metadata));
    },
    close: () => project.close(),
  };
}
