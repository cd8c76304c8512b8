import type { Metadata } from "next";
import type { ReactElement } from "react";
import { ACTIONS, AUDIT_PAGE } from "../../../../lib/access/audit.ts";
import { Field } from "../../../field.tsx";
import { administration, queryOf, type SearchParams } from "../../../visit.ts";
import { inUtc, Listing } from "../listing.tsx";

export const metadata: Metadata = { title: "Audit" };

export default async function AuditPage({ searchParams }: { searchParams: SearchParams }): Promise<ReactElement> {
  const { audit } = await administration("/admin/audit");
  const { text = "", action = "", from = "", to = "", before } = Object.fromEntries(await queryOf(searchParams));
  const events = await audit.search({ text, action, from, to, before: Number(before) });
  const rows = events.map((event) => [
    inUtc(event.at),
    event.actor || "nobody",
    event.action,
    event.subject,
    event.detail,
    event.rows?.toLocaleString("en"),
  ]);
  return (
    <>
      <h1>Audit</h1>
      <form className="parameters">
        <Field label="User, report or detail" name="text" type="search" defaultValue={text} />
        <div className="field">
          <label htmlFor="action">Action</label>
          <select id="action" name="action" defaultValue={action}>
            <option value="">Any</option>
            {ACTIONS.map((each) => (
              <option key={each}>{each}</option>
            ))}
          </select>
        </div>
        <Field label="From" name="from" type="date" defaultValue={from} />
        <Field label="To" name="to" type="date" defaultValue={to} />
        <button type="submit" className="button primary">
          Search
        </button>
      </form>
      {rows.length > 0 ? (
        <Listing headers={["Time (UTC)", "User", "Action", "Subject", "Detail", "Rows"]} rows={rows} />
      ) : (
        <p>Nothing matches.</p>
      )}
      {events.length === AUDIT_PAGE && (
        <a
          className="button"
          href={`?${new URLSearchParams({ text, action, from, to, before: String(events.at(-1)?.id) })}`}
        >
          Older
        </a>
      )}
    </>
  );
}
