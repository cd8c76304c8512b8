"use client";

import { signOut } from "next-auth/react";
import type { ReactElement } from "react";

export function SignOut(): ReactElement {
  return (
    <button
      type="button"
      className="button"
      onClick={() => signOut({ redirect: false }).then(() => location.assign("/sign-in"))}
    >
      Sign out
    </button>
  );
}
