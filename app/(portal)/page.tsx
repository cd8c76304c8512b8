import Link from "next/link";
import type { ReactElement } from "react";
import type { Listing } from "../../lib/portal/visit.ts";
import { reportPath } from "../../lib/report-path.ts";
import { signedInVisit } from "../visit.ts";

const BROKEN = "Not working";

function Entry({ id, title, description, broken }: Listing): ReactElement {
  return (
    <li>
      <Link href={reportPath(id)} prefetch={false}>
        {title}
      </Link>
      <p>{broken ? "This report cannot be loaded. Open it to see why." : description}</p>
    </li>
  );
}

export default async function Catalogue(): Promise<ReactElement> {
  const listings = await (await signedInVisit("/")).catalogue();
  const categoryOf = ({ broken, category }: Listing) => (broken ? BROKEN : (category ?? "General"));
  const categories = [...new Set(listings.map(categoryOf))].sort(
    (a, b) => Number(a === BROKEN) - Number(b === BROKEN) || a.localeCompare(b, "en"),
  );
  return (
    <>
      <h1>Reports</h1>
      {listings.length === 0 && (
        <p className="lead">
          There are no reports for you yet. They come from the project’s <code>reports</code> folder, and some need a
          role.
        </p>
      )}
      {categories.map((category) => (
        <section key={category} className="category">
          <h2>{category}</h2>
          <ul>
            {listings
              .filter((listing) => categoryOf(listing) === category)
              .map((listing) => (
                <Entry key={listing.id} {...listing} />
              ))}
          </ul>
        </section>
      ))}
    </>
  );
}
