// `b.stack`: cells below each other or side by side, inside one cell.
import * as v from "valibot";
import type { Cells, Element } from "../../define/api/elements.ts";
import type { Shape } from "../../define/api/shape.ts";
import type { Columns } from "../../define/api/style.ts";
import { type ElementDefinition, parseOptions } from "../../define/design/element-definition.ts";
import { autoColumns, bindGrid, columnsNeeded } from "../../define/design/grid.ts";
import type { EntriesFor } from "../../schema/options.ts";
import { choice, optionsOf } from "../../schema/options.ts";
import { buildGridSpec } from "./grid-spec.ts";
import { CONTAINER_ENTRIES, type ContainerOptions } from "./schema.ts";

export interface StackOptions<S extends Shape> extends ContainerOptions<S> {
  /** `vertical` puts the cells below each other, and `horizontal` side by side. Default: `vertical`. */
  direction?: "vertical" | "horizontal";
}

declare module "../../define/api/elements.ts" {
  interface ElementKinds {
    stack: { cells: Cells };
  }
  interface ElementFactory<S extends Shape> {
    /** Puts cells below each other, or side by side at their natural widths. */
    stack(cells: Cells, options?: StackOptions<S>): Element;
  }
}

const OPTIONS = optionsOf({
  ...CONTAINER_ENTRIES,
  direction: v.optional(choice(["vertical", "horizontal"], "direction")),
} satisfies EntriesFor<StackOptions<Shape>>);

export const stack: ElementDefinition<"stack"> = {
  methods: { stack: (cells, options = {}) => ({ kind: "stack", cells, options }) },
  defaultStyle: () => ({}),
  bind(element, context) {
    const { cells } = element;
    const options = parseOptions(OPTIONS, element, context);
    // A last, empty column takes the room that is left, so that the others keep their natural widths.
    const columns: Columns = options.direction === "horizontal" ? [...autoColumns(columnsNeeded(cells)), "1fr"] : 1;
    return { kind: "grid", grid: bindGrid(buildGridSpec(columns, [cells], options, context.binder), context).grid };
  },
};
