// What the sheets of a workbook share while they are written.
import type { Drawings } from "./drawings.ts";
import type { CodeBudget } from "./format-codes.ts";
import type { SheetNames } from "./sheet-names.ts";
import type { Styles } from "./styles.ts";

export interface Workbook {
  readonly styles: Styles;
  readonly budget: CodeBudget;
  readonly names: SheetNames;
  readonly drawings: Drawings;
}
