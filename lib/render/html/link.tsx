// Makes a link of what a cell or a run shows. An address outside the portal opens in a new tab.
import type { ReactNode } from "react";

export function withLink(node: ReactNode, link: string | undefined, className?: string): ReactNode {
  if (!link) return node;
  const external = link.startsWith("/") ? {} : { target: "_blank", rel: "noreferrer" };
  return (
    <a href={link} {...external} className={className}>
      {node}
    </a>
  );
}
