// The foot of the data view's table: the totals of all the records that pass the filters.
import type { ReactElement } from "react";
import type { DataColumn } from "../../../lib/portal/views/data.ts";
import { useTranslate } from "../../i18n-provider.tsx";

export function TotalsRow({ columns }: { columns: readonly DataColumn[] }): ReactElement | undefined {
  const translate = useTranslate();
  const firstTotal = columns.findIndex(({ total }) => total);
  if (firstTotal < 0) return undefined;
  // Without a free column for the row's name, each sum says what it is.
  const sumName = firstTotal === 0 ? translate("Total") : undefined;
  return (
    <tfoot>
      <tr>
        {firstTotal > 0 && (
          <th scope="row" colSpan={firstTotal}>
            {translate("Total")}
          </th>
        )}
        {columns.slice(firstTotal).map(({ name, total }) => (
          <td key={name} className="figure">
            {total && (total.name ?? sumName) && <small>{total.name ?? sumName}</small>}
            {total?.amounts.map((amount, index) => (
              <div key={index}>{amount}</div>
            ))}
          </td>
        ))}
      </tr>
    </tfoot>
  );
}
