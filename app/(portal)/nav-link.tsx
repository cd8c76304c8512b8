"use client";

// A link of the main navigation, which marks itself as current.
import { usePathname } from "next/navigation";
import type { ReactElement, ReactNode } from "react";

/** The link also counts as current on any path that starts with `sectionPrefix`. */
export function NavLink({
  href,
  sectionPrefix = `${href}/`,
  children,
}: {
  href: string;
  sectionPrefix?: string;
  children: ReactNode;
}): ReactElement {
  const path = usePathname();
  const isInSection = path.startsWith(sectionPrefix) ? true : undefined;
  return (
    <a href={href} aria-current={path === href ? "page" : isInSection}>
      {children}
    </a>
  );
}
