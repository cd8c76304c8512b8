"use client";

import { usePathname } from "next/navigation";
import type { ReactElement } from "react";

/** `also` starts the paths of other pages that belong to it. */
export function NavLink({
  href,
  also = `${href}/`,
  children,
}: {
  href: string;
  also?: string;
  children: string;
}): ReactElement {
  const path = usePathname();
  return (
    <a href={href} aria-current={path === href ? "page" : path.startsWith(also) || undefined}>
      {children}
    </a>
  );
}
