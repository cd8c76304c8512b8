// Starts a portal for a browser test.
import { startPortal } from "../test/support/processes.ts";
import { addUser, freshDatabase, signInOverHttp } from "../test/support/visitor.ts";

/** A portal with a database of its own, and one user who is signed in. */
export async function startSignedIn({ env, command = "start", ...rest }, rights = {}) {
  const options = {
    ...rest,
    env: {
      GREENBAR_DATABASE_URL: await freshDatabase(),
      GREENBAR_SECRET: "a secret for the tests' sessions",
      GREENBAR_EMBED_SECRET: "a secret for the tests' embeds",
      ...env,
    },
  };
  await addUser(options, "reader@example.com", rights);
  const portal = await startPortal(options, [command, "--port", "0"]);
  const { cookie } = await signInOverHttp(portal.url, { email: "reader@example.com" });
  const [name, value] = cookie.split("=");
  return {
    ...portal,
    options,
    enter: (context) => context.addCookies([{ name, value, url: portal.url }]),
    fetch: (path, init = {}) => fetch(portal.url + path, { ...init, headers: { ...init.headers, cookie } }),
  };
}
