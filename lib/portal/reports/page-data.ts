// The data from which app/report draws a report's page.
import type { Progress } from "../../concurrency/progress.ts";
import type { Message } from "../../errors/message.ts";
import type { FormField } from "../forms/form.ts";
import type { Failure } from "../http/problem.ts";
import type { DataScreen } from "../views/data.ts";
import type { PrintScreen } from "../views/print.ts";
import type { SheetScreen } from "../views/sheet.tsx";
import type { SummaryScreen } from "../views/summary.ts";
import type { Download } from "./download-menu.ts";

/** What a reader may choose of a report's appearance. */
export interface AppearanceChoices {
  /** Its size and orientation. */
  readonly paper: boolean;
  readonly themes: readonly string[];
}

/** A run on screen. */
export interface RunResult {
  readonly screen: SheetScreen | DataScreen | SummaryScreen | PrintScreen;
  /** The tabs that it has. The first opens unless another is asked for. */
  readonly views: readonly RunResult["screen"]["kind"][];
  readonly appearance: AppearanceChoices;
  readonly rows: number;
  /** When its rows were read. */
  readonly time: Date;
  readonly timeZone: string;
  /** Whether the run that the address names has expired, and this one's data differs. */
  readonly dataChanged: boolean;
  /** Each parameter with its value, as a reader is told it. */
  readonly parameters: readonly string[];
  readonly warnings: readonly string[];
  /** Names this run, for links to its other pages. */
  readonly query: string;
  /** Names this run and the view on screen, for links to their files. */
  readonly fileQuery: string;
  /** The download menu, with the addresses of this run's files. */
  readonly downloads: readonly Download[];
}

/** The form and, once its parameters are valid, one of `progress`, `result`, `failure` and `cancelled`. */
export interface ReportPage {
  readonly form: readonly FormField<Message>[];
  /** The formats that it can be exported in, in the background. */
  readonly formats?: readonly Download[];
  readonly progress?: Progress;
  readonly result?: RunResult;
  readonly failure?: Failure;
  readonly cancelled?: boolean;
}
