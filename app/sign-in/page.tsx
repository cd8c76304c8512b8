import type { Metadata } from "next";
import { headers } from "next/headers";
import type { ReactElement } from "react";
import { portal, safePath } from "../../lib/portal/bridge.ts";
import { queryOf, type SearchParams } from "../visit.ts";
import { SignInForm } from "./sign-in-form.tsx";

export const metadata: Metadata = { title: "Sign in" };

export default async function SignIn({ searchParams }: { searchParams: SearchParams }): Promise<ReactElement> {
  const query = await queryOf(searchParams);
  const { name, providers } = portal();
  const demoUsers = Object.entries(portal().demoUsers(await headers())).map(
    ([email, { roles = [], attributes = {} }]) => ({
      email,
      about: [...roles, ...Object.values(attributes).flat()].join(", "),
    }),
  );
  return (
    <main className="card">
      <h1>{name}</h1>
      <SignInForm
        next={safePath(query.get("next") ?? "/")}
        failed={query.has("error")}
        providers={providers.map(({ id, name }) => ({ id, name }))}
        demoUsers={demoUsers}
      />
    </main>
  );
}
