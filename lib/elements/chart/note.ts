// Writes the sentences below a chart, which tell the reader what it leaves out.
import { parseMessage, writeMessage } from "../../format/message.ts";
import type { Evaluator } from "../../layout/evaluator.ts";

/** One of Greenbar's own sentences, with counts filled in. */
export function formatNote({ run: { design } }: Evaluator, text: string, counts: Record<string, number>): string {
  const { locale } = design.conventions;
  return writeMessage(parseMessage(design.translate(text)), locale, {
    read: () => null,
    show: (element) => ("value" in element ? counts[element.value] : 0)?.toLocaleString(locale) ?? "",
  });
}
