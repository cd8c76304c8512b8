// What a report's page and a schedule's form offer for choosing a paper, an orientation and a theme.
import type { Translate } from "../../lib/i18n/translate.ts";
import { APPEARANCE_KEYS } from "../../lib/paths/appearance-keys.ts";
import type { AppearanceChoices } from "../../lib/portal/reports/page-data.ts";

type Option = readonly [value: string, text: string];

export interface AppearanceControl {
  /** In an address. */
  readonly key: string;
  readonly label: string;
  /** The first has an empty value, and leaves the report as it is. */
  readonly options: readonly Option[];
}

export function listAppearanceControls(
  { paper, themes }: AppearanceChoices,
  translate: Translate,
): AppearanceControl[] {
  const controls: AppearanceControl[] = [];
  const add = (key: string, label: string, ...options: Option[]) =>
    controls.push({ key, label, options: [["", translate("As designed")], ...options] });
  if (paper) {
    add(APPEARANCE_KEYS.paper, translate("Paper"), ["a4", "A4"], ["letter", "Letter"]);
    add(
      APPEARANCE_KEYS.orientation,
      translate("Orientation"),
      ["portrait", translate("Portrait")],
      ["landscape", translate("Landscape")],
    );
  }
  if (themes.length > 0) add(APPEARANCE_KEYS.theme, translate("Theme"), ...themes.map((name): Option => [name, name]));
  return controls;
}
