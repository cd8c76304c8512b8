// The table of the "Data" tab, in which a reader sorts, filters and hides columns.
import { Menu } from "@base-ui/react/menu";
import {
  columnFilteringFeature,
  columnVisibilityFeature,
  createColumnHelper,
  functionalUpdate,
  rowSortingFeature,
  tableFeatures,
  useTable,
} from "@tanstack/react-table";
import { useRouter } from "next/navigation";
import { type ReactElement, type ReactNode, useMemo, useOptimistic, useRef, useTransition } from "react";
import type { Slice } from "../../../lib/compute/slice/slice.ts";
import { withView } from "../../../lib/paths/view-keys.ts";
import type { DataColumn, DataScreen } from "../../../lib/portal/views/data.ts";
import { Dropdown } from "../../controls/dropdown.tsx";
import { Icon } from "../../controls/icons.tsx";
import { useTranslate } from "../../i18n-provider.tsx";
import { withCurrentToken } from "../embed-token.ts";
import { HiddenFields } from "../hidden-fields.tsx";
import { TotalsRow } from "./totals-row.tsx";
import { ValueMenu } from "./value-menu.tsx";

export interface RecordsProps {
  readonly screen: Omit<DataScreen, "columns"> & { readonly columns: readonly DataColumn[] };
  /** Gives the run's data view, with all its records. */
  readonly query: string;
  /** The values that are picked, which stand above the table. */
  readonly conditions: ReactNode;
  /** The rest of the toolbar. */
  readonly children: ReactNode;
}

type Row = DataScreen["records"][number];

const features = tableFeatures({ rowSortingFeature, columnFilteringFeature, columnVisibilityFeature });
const columnHelper = createColumnHelper<typeof features, Row>();
const DEBOUNCE_MILLISECONDS = 350;

/** The table's state is in the address, and the server sorts and filters the whole run by it. */
function useRecords({ screen, query }: RecordsProps) {
  const router = useRouter();
  const [busy, startTransition] = useTransition();
  const [slice, setOptimisticSlice] = useOptimistic(screen.slice);
  const change = (changes: Partial<Slice>) =>
    startTransition(() => {
      setOptimisticSlice({ ...slice, ...changes });
      router.replace(`?${withCurrentToken(withView(query, { ...slice, ...changes }))}`, { scroll: false });
    });
  const columns = useMemo(
    () =>
      columnHelper.columns(
        screen.columns.map(({ name, label, kind }) =>
          columnHelper.accessor((row) => row[name], { id: name, header: label, sortDescFirst: kind === "number" }),
        ),
      ),
    [screen.columns],
  );
  const state = useMemo(
    () => ({
      sorting: slice.sort.map((key) => ({ id: key.replace(/^-/, ""), desc: key.startsWith("-") })),
      columnFilters: Object.entries(slice.filters).map(([id, value]) => ({ id, value: value as unknown })),
      columnVisibility: Object.fromEntries(slice.hidden.map((name) => [name, false as boolean])),
    }),
    [slice],
  );
  const table = useTable({
    features,
    columns,
    data: screen.records as Row[],
    state,
    manualSorting: true,
    manualFiltering: true,
    onSortingChange: (update) =>
      change({ sort: functionalUpdate(update, state.sorting).map(({ id, desc }) => (desc ? `-${id}` : id)) }),
    onColumnFiltersChange: (update) =>
      change({
        filters: Object.fromEntries(
          functionalUpdate(update, state.columnFilters).map(({ id, value }) => [id, String(value)]),
        ),
      }),
    onColumnVisibilityChange: (update) =>
      change({
        hidden: Object.entries(functionalUpdate(update, state.columnVisibility)).flatMap(([name, shown]) =>
          shown ? [] : name,
        ),
      }),
  });
  return { table, slice, busy, change };
}

export function Records(props: RecordsProps): ReactElement {
  const { screen, query, conditions, children } = props;
  const translate = useTranslate();
  const { table, slice, busy, change } = useRecords(props);
  const timer = useRef<ReturnType<typeof setTimeout>>(undefined);
  const findColumn = (id: string) => screen.columns.find(({ name }) => name === id) as DataColumn;
  const cellClass = (id: string) => (findColumn(id).kind === "number" ? "figure" : findColumn(id).kind);
  const shown = table.getVisibleLeafColumns();
  const filter = (form: HTMLFormElement) => {
    clearTimeout(timer.current);
    const typed = [...new FormData(form)].filter(([key, value]) => key.startsWith("_filter.") && value !== "");
    table.setColumnFilters(typed.map(([key, value]) => ({ id: key.slice("_filter.".length), value })));
  };
  const latest = useRef(filter);
  latest.current = filter;
  // A hidden column's filter goes on applying, so it stays in the form.
  const hiddenFilters = Object.fromEntries(
    Object.entries(slice.filters).filter(([name]) => slice.hidden.includes(name)),
  );
  return (
    <>
      <div className="toolbar">
        <Dropdown label={translate("Columns")}>
          {table.getAllLeafColumns().map((column) => (
            <Menu.CheckboxItem
              key={column.id}
              className="item"
              checked={column.getIsVisible()}
              disabled={shown.length === 1 && column.getIsVisible()}
              onCheckedChange={(checked) => column.toggleVisibility(checked)}
            >
              {findColumn(column.id).label}
              <Menu.CheckboxItemIndicator>
                <Icon name="check" />
              </Menu.CheckboxItemIndicator>
            </Menu.CheckboxItem>
          ))}
        </Dropdown>
        {Object.keys(slice.filters).length + slice.only.length > 0 && (
          <a className="button" href={`?${withView(query, { ...slice, filters: {}, only: [] })}`}>
            {translate("Clear the filters")}
          </a>
        )}
        {children}
      </div>
      {conditions}
      <form
        onChange={({ currentTarget }) => {
          clearTimeout(timer.current);
          timer.current = setTimeout(() => latest.current(currentTarget), DEBOUNCE_MILLISECONDS);
        }}
        onSubmit={(event) => {
          event.preventDefault();
          filter(event.currentTarget);
        }}
      >
        <HiddenFields query={withView(query, { ...slice, filters: hiddenFilters })} />
        <button type="submit" hidden />
        {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, which a keyboard must be able to do */}
        <section className="listing records" aria-label={translate("Data")} aria-busy={busy} tabIndex={0}>
          <table>
            <thead>
              <tr>
                {shown.map((column) => {
                  const order = column.getIsSorted();
                  return (
                    <th
                      key={column.id}
                      scope="col"
                      className={cellClass(column.id)}
                      aria-sort={order ? `${order}ending` : undefined}
                    >
                      <button type="button" onClick={column.getToggleSortingHandler()}>
                        {findColumn(column.id).label}
                        {order && <Icon name={order === "asc" ? "up" : "down"} />}
                      </button>
                    </th>
                  );
                })}
              </tr>
              <tr>
                {shown.map(({ id }, index) => {
                  const column = findColumn(id);
                  const { label, problem, values } = column;
                  return (
                    <td key={id} className={cellClass(id)}>
                      <div className="filter">
                        <input
                          name={`_filter.${id}`}
                          size={1}
                          dir="auto"
                          autoComplete="off"
                          defaultValue={slice.filters[id]}
                          placeholder={translate("Filter")}
                          aria-label={translate("Filter {label}", { label })}
                          aria-invalid={problem ? true : undefined}
                          aria-describedby={problem ? `filter-${index}` : "filter-help"}
                        />
                        {values.length > 1 && (
                          <ValueMenu column={column} only={slice.only} onChange={(only) => change({ only })} />
                        )}
                      </div>
                      {problem && (
                        <p id={`filter-${index}`} className="problem" role="alert">
                          {problem}
                        </p>
                      )}
                    </td>
                  );
                })}
              </tr>
            </thead>
            <tbody>
              {table.getRowModel().rows.map((row) => (
                <tr key={row.id}>
                  {row.getVisibleCells().map((cell) => (
                    <td key={cell.id} className={cellClass(cell.column.id)}>
                      <table.FlexRender cell={cell} />
                    </td>
                  ))}
                </tr>
              ))}
            </tbody>
            <TotalsRow columns={shown.map(({ id }) => findColumn(id))} />
          </table>
          {screen.count === 0 && (
            <p className="blank">
              {translate("Nothing matches")}. {translate("Loosen or clear a filter.")}
            </p>
          )}
        </section>
        {screen.limited && (
          <p className="help">{translate("The report’s limit left rows out, and the totals lack them.")}</p>
        )}
        <p id="filter-help" className="help">
          {translate(
            "Filters take a text, a comparison such as >100, or a range such as 10..20. Type = to find empty cells. Shift-click a header to sort by several columns.",
          )}
        </p>
      </form>
    </>
  );
}
