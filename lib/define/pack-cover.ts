// The report that stands for a pack itself: it has the pack's title, parameters and settings, and prints its cover.

import { type Draft, getDraft, type ReportOptions, report } from "./api/builder.ts";
import type { PackDraft } from "./api/pack.ts";
import type { Settings } from "./settings.ts";
import { literal } from "./table/headers.ts";

/** Its query is never sent: a report must have one, and a pack's rows are those of its parts. */
export function draftCover(options: ReportOptions, pack: PackDraft, { theme, paper }: Settings): Draft {
  const { size } = theme.base;
  const quiet = { fontSize: size * 1.2, fontWeight: "normal", color: theme.muted } as const;
  const rule = { width: 1.5, color: theme.accent };
  const cover = report(options)
    .rows({ part: "text" }, [])
    .columns(1)
    .bands((b) => [
      b.title([theme.logo ? b.logo({ height: 44 }) : null], { height: paper.innerHeight * 0.3 }),
      b.title([literal(options.title)], { style: { fontSize: size * 3.2, borderBottom: rule } }),
      b.title(
        [
          b.stack([
            ...(options.description ? [literal(options.description, { style: { color: theme.base.color } })] : []),
            b.parameters(),
            b.label("{now, date, long}"),
          ]),
        ],
        { style: quiet, padding: { top: 12 } },
      ),
      b.noData([], { visible: false }),
    ]);
  const { calls } = getDraft(cover) as Draft;
  return { options, calls: [...pack.calls, ...calls], origin: pack.origin };
}
