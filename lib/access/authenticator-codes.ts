// The secrets and codes of an authenticator app (RFC 6238), and recovery codes. Nothing here touches the database.
import { createCipheriv, createDecipheriv, createHmac, hkdfSync, randomBytes } from "node:crypto";
import { Secret, TOTP } from "otpauth";
import { hashToken } from "./passwords.ts";

const STEP_MILLISECONDS = 30_000;
const SECRET_BYTES = 20;
const RECOVERY_CODE_COUNT = 10;
/** 80 random bits, which are too many to guess from a quick hash. */
const RECOVERY_CODE_BYTES = 10;
const CIPHER = "aes-256-gcm";
const CIPHER_OPTIONS = { authTagLength: 16 };

const toBase32 = (bytes: Buffer) => Secret.fromHex(bytes.toString("hex")).base32;

/** Drops spaces and hyphens, and reads the digits of an Arabic or Persian keyboard. */
export function normalizeCode(typed: string): string {
  return typed
    .replace(/[\s-]/g, "")
    .replace(/[\u0660-\u0669\u06f0-\u06f9]/g, (digit) => String(digit.charCodeAt(0) % 16))
    .toLowerCase();
}

export function isAppCode(code: string): boolean {
  return /^\d{6}$/.test(code);
}

/** The step that a code belongs to. The steps before and after the present one count too, as clocks differ. */
export function findStep(secret: string, code: string): number | undefined {
  if (!isAppCode(code)) return undefined;
  const timestamp = Date.now();
  const delta = new TOTP({ secret }).validate({ token: code, timestamp, window: 1 });
  return delta === null ? undefined : Math.floor(timestamp / STEP_MILLISECONDS) + delta;
}

/** What the QR code holds. */
export function enrolmentUri(secret: string, issuer: string, email: string): string {
  // A colon would end the issuer's part of the label.
  return new TOTP({ secret, issuer: issuer.replaceAll(":", ""), label: email }).toString();
}

export function generateRecoveryCodes(): { codes: string[]; hashes: string[] } {
  const plain = Array.from({ length: RECOVERY_CODE_COUNT }, () =>
    toBase32(randomBytes(RECOVERY_CODE_BYTES)).toLowerCase(),
  );
  return { codes: plain.map((code) => code.replace(/.{4}(?!$)/g, "$&-")), hashes: plain.map(hashToken) };
}

/** Makes the apps' secrets, and encrypts them so that the portal database alone does not give them away. */
export class AppSecrets {
  readonly #encryptionKey: Buffer;
  readonly #enrolmentKey: Buffer;

  constructor(projectSecret: string) {
    const deriveKey = (purpose: string) => Buffer.from(hkdfSync("sha256", projectSecret, "", purpose, 32));
    this.#encryptionKey = deriveKey("second factors");
    this.#enrolmentKey = deriveKey("second factor enrolment");
  }

  /** A new app's secret. It is derived from the challenge, so a reload shows the same QR code, and no other sign-in ever sees it. */
  forChallenge(challenge: string): string {
    return toBase32(createHmac("sha256", this.#enrolmentKey).update(challenge).digest().subarray(0, SECRET_BYTES));
  }

  encrypt(secret: string, accountId: string): string {
    const nonce = randomBytes(12);
    const cipher = createCipheriv(CIPHER, this.#encryptionKey, nonce, CIPHER_OPTIONS).setAAD(Buffer.from(accountId));
    const encrypted = Buffer.concat([cipher.update(secret), cipher.final()]);
    return [nonce, encrypted, cipher.getAuthTag()].map((part) => part.toString("base64")).join("$");
  }

  /** Undefined if it was encrypted under another project secret, or for another account. */
  decrypt(stored: string, accountId: string): string | undefined {
    const [nonce, encrypted, tag] = stored.split("$").map((part) => Buffer.from(part, "base64"));
    if (!nonce || !encrypted || !tag) return undefined;
    try {
      const decipher = createDecipheriv(CIPHER, this.#encryptionKey, nonce, CIPHER_OPTIONS);
      decipher.setAAD(Buffer.from(accountId)).setAuthTag(tag);
      return Buffer.concat([decipher.update(encrypted), decipher.final()]).toString();
    } catch {
      return undefined;
    }
  }
}
