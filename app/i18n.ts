// The reader's language, number and time formats and theme, for server components and actions.
// Client components use i18n-provider.tsx.
import type { Metadata } from "next";
import { headers } from "next/headers";
import { cache, cacheSignal } from "react";
import type { Message } from "../lib/errors/message.ts";
import { createTranslator, type Translate, type Translations } from "../lib/i18n/translate.ts";
import { EMBED_HEADER } from "../lib/portal/http/internal-headers.ts";
import { getPortal } from "../lib/portal/instance.ts";
import { getContextForRoute } from "./context.ts";
import { TIME_FORMAT } from "./time-format.ts";

export interface I18n {
  readonly translations: Translations;
  readonly translate: Translate;
  translateError(message: Message): string;
  /** Undefined to follow the system. */
  readonly theme: string | undefined;
  formatNumber(number: number): string;
  /** By default in the user's own zone. */
  formatTime(time: Date, timeZone?: string): string;
}

/**
 * React ends a render by aborting its signal with an error. Until that error's stack is read, it holds the timer that ran
 * the render, and so the renders queued after it, and theirs. A database connection keeps the render in which it was opened,
 * so on a busy server all later ones would stay in memory. Reading the stack cuts the chain.
 */
function releaseWhenRendered(): void {
  const signal = cacheSignal();
  signal?.addEventListener("abort", () => signal.reason?.stack);
}

function parseEmbedTheme(embedQuery: string): string {
  return new URLSearchParams(embedQuery).get("_theme") === "dark" ? "dark" : "light";
}

export const getI18n: () => Promise<I18n> = cache(async () => {
  // It stands here because this runs exactly once in the render of every page.
  releaseWhenRendered();
  const embedQuery = (await headers()).get(EMBED_HEADER);
  const context = await getContextForRoute(embedQuery ? "embed" : "reports", new URLSearchParams());
  const { translations } = context;
  const { locale } = translations;
  return {
    translations,
    translate: createTranslator(translations),
    translateError: (message) => getPortal().languages.translateError(message, locale),
    theme: embedQuery ? parseEmbedTheme(embedQuery) : (context.account?.theme ?? undefined),
    formatNumber: (number) => number.toLocaleString(locale),
    formatTime: (time, timeZone = context.timeZone) => time.toLocaleString(locale, { ...TIME_FORMAT, timeZone }),
  };
});

/** A page's `generateMetadata`, with its title translated. */
export function pageTitle(title: string): () => Promise<Metadata> {
  return async () => {
    const { translate } = await getI18n();
    return { title: translate(title) };
  };
}
