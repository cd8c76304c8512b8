// The secrets' part of a backup. Those that Greenbar generated are in it; those of the environment are the operator's to keep.
import { existsSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import type { LoadedProject } from "../../project/load-project.ts";
import { privateFolder, SECRET_FILES, type SecretName, secretPath } from "../../project/secrets.ts";

export type Secrets = Partial<Record<SecretName, string>>;

export const SECRET_NAMES = Object.keys(SECRET_FILES) as SecretName[];

/** The generated secrets that are in use. */
export function generatedSecrets(project: LoadedProject): Secrets {
  const secrets: Secrets = {};
  for (const name of SECRET_NAMES) {
    const path = secretPath(project, name);
    if (!project.env[name] && existsSync(path)) secrets[name] = readFileSync(path, "utf8").trim();
  }
  return secrets;
}

/** What the operator must do about the secrets once these are restored. */
export function adviceOnSecrets(
  project: LoadedProject,
  restored: Secrets,
  fromEnvironment: readonly string[],
): string[] {
  const current = generatedSecrets(project);
  return SECRET_NAMES.flatMap((name) => {
    const given = project.env[name];
    const secret = restored[name];
    if (secret === undefined)
      return !given && fromEnvironment.includes(name) ? `Set ${name} as it was set when the backup was made.` : [];
    if (given) return given === secret ? [] : `${name} in the environment overrides the backup's, which is another.`;
    if (current[name] === undefined || current[name] === secret) return [];
    return `${name} has changed. Restart the portals and workers that are running.`;
  });
}

/** Puts the secrets in place if `work` succeeds. They are written first, so that a folder that cannot take them stops it. */
export async function withRestoredSecrets(
  project: LoadedProject,
  secrets: Secrets,
  work: () => Promise<void>,
): Promise<void> {
  const names = SECRET_NAMES.filter((name) => secrets[name] !== undefined && !project.env[name]);
  const draftPath = (name: SecretName) => `${secretPath(project, name)}.${process.pid}`;
  if (names.length > 0) privateFolder(project.directory);
  try {
    for (const name of names) writeFileSync(draftPath(name), secrets[name] ?? "", { mode: 0o600 });
    await work();
    for (const name of names) renameSync(draftPath(name), secretPath(project, name));
  } finally {
    for (const name of names) rmSync(draftPath(name), { force: true });
  }
}
