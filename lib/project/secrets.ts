// A project's secrets, from the environment or generated in `.greenbar/`, and the keys that are derived from them.
import { hkdfSync, randomBytes } from "node:crypto";
import * as fs from "node:fs";
import { join } from "node:path";
import { GreenbarError } from "../errors/greenbar-error.ts";
import { msg } from "../errors/message.ts";
import type { LoadedProject } from "./load-project.ts";

const MIN_SECRET_LENGTH = 16;
export const SECRET_FILES = { GREENBAR_SECRET: "secret", GREENBAR_EMBED_SECRET: "embed.secret" } as const;

export type SecretName = keyof typeof SECRET_FILES;

/** What follows when a secret changes. */
const EFFECTS: Record<SecretName, string> = {
  GREENBAR_SECRET:
    "Everyone must sign in again, authenticator apps stop working, and pseudonyms no longer match those in earlier files.",
  GREENBAR_EMBED_SECRET:
    "Embed tokens signed with the old one are refused, so embeds fail until their hosts have the new one.",
};

export function warnOfNewSecret(name: SecretName): void {
  console.error(
    `Warning: ${name} is not set, and .greenbar/${SECRET_FILES[name]} was generated anew beside existing data. ${EFFECTS[name]} ` +
      `To undo this, restore that file or set ${name} to the old value. All portals and workers need the same one.`,
  );
}

/** Where the secret is kept if it is generated. */
export function secretPath({ directory }: LoadedProject, name: SecretName): string {
  return join(directory, ".greenbar", SECRET_FILES[name]);
}

/** Whether asking for the secret would generate it. */
export function isSecretMissing(project: LoadedProject, name: SecretName): boolean {
  return !project.env[name] && !fs.existsSync(secretPath(project, name));
}

/** A project's `.greenbar/`, made if need be. Others may pass through it, as PostgreSQL's account must, but not list it. */
export function privateFolder(directory: string): string {
  const folder = join(directory, ".greenbar");
  if (fs.mkdirSync(folder, { recursive: true })) {
    fs.chmodSync(folder, 0o711);
    fs.writeFileSync(join(folder, ".gitignore"), "*\n");
  }
  return folder;
}

/** The random text in a file, which is made the first time. */
export function storedSecret(path: string): string {
  if (!fs.existsSync(path)) {
    // Making a hard link is atomic and fails if the file exists, so two processes that start together get one secret.
    const temporary = `${path}.${process.pid}`;
    fs.writeFileSync(temporary, randomBytes(32).toString("hex"), { mode: 0o600 });
    try {
      fs.linkSync(temporary, path);
    } catch {
      // Or else the file system has no hard links, as exFAT and some shared folders have none.
      if (!fs.existsSync(path)) fs.renameSync(temporary, path);
    } finally {
      fs.rmSync(temporary, { force: true });
    }
  }
  return fs.readFileSync(path, "utf8").trim();
}

/** From the environment, or else generated for this project. There is no default. */
export function getSecret({ env, directory }: LoadedProject, name: SecretName): string {
  const secret = env[name] || storedSecret(join(privateFolder(directory), SECRET_FILES[name]));
  if (secret.length < MIN_SECRET_LENGTH)
    throw new GreenbarError(
      "invalid-project",
      msg("project.short-secret", "{name} needs at least {count} characters, and should be 32 random ones.", {
        name,
        count: MIN_SECRET_LENGTH,
      }),
    );
  return secret;
}

/** A key for one purpose, which tells nothing about the project's secret. */
export function deriveProjectKey(project: LoadedProject, purpose: "sessions" | "pseudonyms" | "runs"): string {
  // An embed secret shows that a portal has run here before, so a missing main secret was lost, and is not merely new.
  const embedSecret = secretPath(project, "GREENBAR_EMBED_SECRET");
  if (isSecretMissing(project, "GREENBAR_SECRET") && fs.existsSync(embedSecret)) warnOfNewSecret("GREENBAR_SECRET");
  return Buffer.from(hkdfSync("sha256", getSecret(project, "GREENBAR_SECRET"), "", purpose, 32)).toString("hex");
}
