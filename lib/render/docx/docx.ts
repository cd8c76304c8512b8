// The Word format. The `docx` library is slow to load, so all that uses it is imported on first use.
import type { Renderer } from "../renderer.ts";
import { checkSize, estimateCells } from "./size.ts";

export const docx: Renderer = {
  format: "docx",
  label: "Word",
  contentType: "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
  settings: [],
  async *render(context) {
    checkSize((context.parts ?? [context]).reduce((sum, { run }) => sum + estimateCells(run), 0));
    const { writeDocument } = await import("./document.ts");
    yield await writeDocument(context);
  },
};
