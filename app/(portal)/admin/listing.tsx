import type { ReactElement, ReactNode } from "react";

export function inUtc(time: Date): string {
  return time.toISOString().slice(0, 19).replace("T", "\u00a0");
}

export function Listing({ headers, rows }: { headers: readonly string[]; rows: readonly ReactNode[][] }): ReactElement {
  return (
    <div className="listing">
      <table>
        <thead>
          <tr>
            {headers.map((header) => (
              <th key={header} scope="col">
                {header}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((cells, row) => (
            <tr key={row}>
              {cells.map((cell, column) => (
                <td key={column}>{cell}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
