// Hashes and verifies passwords with scrypt, and generates the random tokens of the API and of setup links.
import { createHash, randomBytes, scrypt, timingSafeEqual } from "node:crypto";
import { invalidOptionError } from "../errors/greenbar-error.ts";
import { msg } from "../errors/message.ts";

/** 64 MB for each hash. The cost is stored with it, so that it can be raised later. */
const COST = { N: 2 ** 16, r: 8, p: 2 };
export const MIN_PASSWORD_LENGTH = 10;
const MAX_PASSWORD_LENGTH = 1000;

function deriveKey(password: string, salt: Buffer, cost: typeof COST): Promise<Buffer> {
  return new Promise((resolve, reject) =>
    scrypt(password.normalize("NFKC"), salt, 32, { ...cost, maxmem: 256 * cost.N * cost.r }, (error, key) =>
      error ? reject(error) : resolve(key),
    ),
  );
}

export async function hashPassword(password: string): Promise<string> {
  if (password.length < MIN_PASSWORD_LENGTH || password.length > MAX_PASSWORD_LENGTH)
    throw invalidOptionError(
      msg("password.length", "A password needs {least} to {most} characters.", {
        least: MIN_PASSWORD_LENGTH,
        most: MAX_PASSWORD_LENGTH,
      }),
    );
  const salt = randomBytes(16);
  const key = await deriveKey(password, salt, COST);
  return ["scrypt", COST.N, COST.r, COST.p, salt.toString("base64"), key.toString("base64")].join("$");
}

/** Takes as long without a hash as with one, so the time does not tell whether an account exists. */
export async function verifyPassword(password: string, hash: string | null | undefined): Promise<boolean> {
  const [, N = COST.N, r = COST.r, p = COST.p, salt = "", expected] = hash?.split("$") ?? [];
  const cost = { N: Number(N), r: Number(r), p: Number(p) };
  const key = await deriveKey(password.slice(0, MAX_PASSWORD_LENGTH + 1), Buffer.from(salt, "base64"), cost);
  return expected !== undefined && timingSafeEqual(key, Buffer.from(expected, "base64"));
}

/** A secret to hand out once, and the hash to store. It is random, so a quick hash is enough. */
export function generateToken(prefix: string): { token: string; hash: string } {
  const token = prefix + randomBytes(32).toString("base64url");
  return { token, hash: hashToken(token) };
}

export function hashToken(token: string): string {
  return createHash("sha256").update(token).digest("hex");
}
