// The options of `.mask`, which hides a field's value from users who lack a role.
import * as v from "valibot";
import { optionsOf, parsedBy, wholeNumberFrom } from "../../schema/options.ts";
import { checkRoles, isListOfNames } from "../access.ts";

const rolesSchema = parsedBy((roles: string | readonly string[]) => checkRoles([roles].flat()));

const columnsSchema = parsedBy((columns: readonly string[]): readonly string[] => {
  if (isListOfNames(columns)) return columns;
  throw new Error('columns must be a list of at least one name, such as "product.cost".');
});

export const maskSchema = optionsOf({
  /** The role, or any of the roles, that sees the real value. Default: nobody does. */
  unlessRole: v.optional(rolesSchema),
  /** For text: each `#` shows one of its last characters, as in `****-####`. Without this or `pseudonym` the value is hidden. */
  pattern: v.optional(v.string()),
  /** How many of the pattern's `#`, from the left, show the first characters instead. Default: 0. */
  leading: v.optional(wholeNumberFrom(0, "leading")),
  /** For text: shows a code that is always the same for the same value. Default: false. */
  pseudonym: v.optional(v.boolean(), false),
  /**
   * For a computed field: which of the columns that it reads are secret, as `["product.cost"]`. The rest of the report may
   * then use the others. Default: all that it is computed from.
   */
  columns: v.optional(columnsSchema),
});

export interface MaskOptions extends v.InferInput<typeof maskSchema> {}
