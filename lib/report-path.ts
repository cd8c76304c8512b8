/** Where a report is shown. It imports nothing, so the routes can use it without bundling the engine. */
export function reportPath(
  id: string,
  query: URLSearchParams | string = "",
  route: "reports" | "embed" = "reports",
): string {
  const search = String(query);
  return `/${route}/${encodeURIComponent(id)}${search && `?${search}`}`;
}
