// Checks a caller's options against their schemas, and refuses the first fault as an invalid option.

import type { GenericSchema } from "valibot";
import type { Appearance } from "../define/appearance.ts";
import { GreenbarError, messageOf } from "../errors/greenbar-error.ts";
import type { Conventions } from "../format/locale.ts";
import { readView, type ViewOptions, withView } from "../paths/view-keys.ts";
import type { FormatSettings, Renderer } from "../render/renderer.ts";
import { parse } from "../schema/parse.ts";
import type { RenderOptions, RunOptions } from "./render-options.ts";
import { formatSettingsSchema, renderOptionsSchema, runOptionsSchema } from "./render-options-schema.ts";

const SETTING_NAMES = Object.keys(formatSettingsSchema.entries) as (keyof FormatSettings)[];

function parseOrRefuse<Output>(schema: GenericSchema<unknown, Output>, given: unknown): Output {
  try {
    return parse(schema, given);
  } catch (cause) {
    throw new GreenbarError("invalid-option", messageOf(cause), { cause });
  }
}

/** Checks a run's options, and gives the report's conventions with the locale and time zone that the run asks for. */
export function parseRunConventions(options: RunOptions, defaults: Conventions): Conventions {
  const { locale = defaults.locale, timeZone = defaults.timeZone } = parseOrRefuse(runOptionsSchema, options);
  return { ...defaults, locale, timeZone };
}

/** How a run is to be shown. */
export interface RunAppearance extends Appearance {
  readonly view?: ViewOptions;
}

/** The choices among some options, unchecked. One that was not made has no key. */
export function pickAppearance({ paper, orientation, theme, view }: RunAppearance): RunAppearance {
  const entries = Object.entries({ paper, orientation, theme, view });
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

/** A view is put into the form that its address gives, so that equal ones share a place in the cache and an empty one is none. */
export function parseAppearance(options: RunOptions): RunAppearance {
  const parsed = parseOrRefuse(runOptionsSchema, options);
  return pickAppearance({ ...parsed, view: parsed.view && readView(withView("", parsed.view)) });
}

/** Checks the options of a render, and gives those that are for its format. */
export function parseFormatSettings(options: RenderOptions, renderer: Renderer): FormatSettings {
  parseOrRefuse(renderOptionsSchema, options);
  const given = SETTING_NAMES.filter((name) => options[name] !== undefined);
  const stray = given.find((name) => !renderer.settings.includes(name));
  if (stray) throw new GreenbarError("invalid-option", `The option "${stray}" does not apply to ${renderer.format}.`);
  return parseOrRefuse(formatSettingsSchema, Object.fromEntries(given.map((name) => [name, options[name]])));
}
