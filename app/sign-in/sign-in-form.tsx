"use client";

import { signIn } from "next-auth/react";
import { type ReactElement, useEffect, useState } from "react";
import { Field } from "../field.tsx";

interface Props {
  readonly next: string;
  /** Whether a provider's answer was turned down. */
  readonly failed: boolean;
  readonly providers: readonly { id: string; name: string }[];
  readonly demoUsers: readonly { email: string; about: string }[];
}

export function SignInForm({ next, failed, providers, demoUsers }: Props): ReactElement {
  const [problem, setProblem] = useState(
    failed ? "You could not be signed in. Try again, or ask an administrator." : "",
  );
  // The buttons wait for the script, without which they would do nothing.
  const [busy, setBusy] = useState(true);
  useEffect(() => setBusy(false), []);
  const enter = async (way: string, given: object) => {
    setBusy(true);
    const { error } = (await signIn(way, { ...given, redirect: false }).catch(() => undefined)) ?? {
      error: "The portal could not be reached.",
    };
    if (!error) return location.assign(next);
    setProblem(error === "CredentialsSignin" ? "The email or the password is not right." : error);
    setBusy(false);
  };
  return (
    <>
      {demoUsers.length > 0 && <p className="lead">This is the demo. Pick an account:</p>}
      {demoUsers.map(({ email, about }) => (
        <button
          key={email}
          type="button"
          className="button wide"
          disabled={busy}
          onClick={() => enter("demo", { email })}
        >
          {email} <span>{about}</span>
        </button>
      ))}
      {providers.map(({ id, name }) => (
        <button
          key={id}
          type="button"
          className="button wide"
          disabled={busy}
          onClick={() => signIn(id, { callbackUrl: next })}
        >
          Continue with {name}
        </button>
      ))}
      <form
        className="stacked"
        method="post"
        onSubmit={(event) => {
          event.preventDefault();
          enter("credentials", Object.fromEntries(new FormData(event.currentTarget)));
        }}
      >
        <Field label="Email" name="email" autoComplete="username" inputMode="email" required />
        <Field label="Password" name="password" type="password" autoComplete="current-password" required />
        <button type="submit" className="button primary" disabled={busy}>
          Sign in
        </button>
        {problem && (
          <p role="alert" className="problem">
            {problem}
          </p>
        )}
        <noscript>Signing in needs JavaScript.</noscript>
      </form>
    </>
  );
}
