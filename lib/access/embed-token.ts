// Signs and verifies the JWTs with which another product embeds a report.
import { jwtVerify, SignJWT } from "jose";
import type { Identity } from "../define/api/user.ts";
import { GreenbarError } from "../errors/greenbar-error.ts";
import { msg } from "../errors/message.ts";

/** What an embed token allows. */
export interface EmbedGrant {
  /** The id of the report that the token opens. */
  report: string;
  /** The ids of other reports that may be drilled to. Default: none. */
  reports?: readonly string[];
  /** Values of parameters that the viewer cannot change, in any of these reports. */
  params?: Readonly<Record<string, unknown>>;
  /** Who the reports are run for, with the roles and attributes that their scopes need. Default: nobody. */
  user?: Identity;
}

export interface EmbedTokenOptions extends EmbedGrant {
  /** How long the token can be used. Default: 600. */
  expiresInSeconds?: number;
  /** The key to sign with, which must be the portal's. Default: the variable `GREENBAR_EMBED_SECRET`. */
  secret?: string;
}

/** Signs a token for `/embed/ID?_token=…`. Call it on your server: whoever has the secret can be any user. */
export async function signEmbedToken({
  expiresInSeconds = 600,
  secret = process.env.GREENBAR_EMBED_SECRET,
  ...grant
}: EmbedTokenOptions): Promise<string> {
  if (!secret)
    throw new GreenbarError(
      "invalid-option",
      msg("embed.no-secret", "To sign a token, pass secret or set GREENBAR_EMBED_SECRET."),
    );
  const cannotSign = (fault: string) =>
    new GreenbarError("invalid-option", msg("embed.cannot-sign", "The token cannot be signed: {fault}.", { fault }));
  checkGrant(grant, cannotSign);
  return new SignJWT({ ...grant })
    .setProtectedHeader({ alg: "HS256", typ: "JWT" })
    .setExpirationTime(Math.ceil(Date.now() / 1000 + expiresInSeconds))
    .sign(Buffer.from(secret));
}

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);
const isStringList = (value: unknown): value is string[] =>
  Array.isArray(value) && value.every((item) => typeof item === "string");
const isScalar = (value: unknown) => ["string", "number", "boolean"].includes(typeof value);

const isBlank = (value: unknown) => [value].flat().every((item) => String(item ?? "").trim() === "");

/** The user with all values as texts, or undefined if it has the wrong shape. */
function parseUser(user: unknown): Identity | undefined {
  if (!isRecord(user)) return undefined;
  const { id = "", roles = [], attributes = {} } = user;
  if (!isScalar(id) || !isStringList(roles) || !isRecord(attributes)) return undefined;
  if (!Object.values(attributes).flat().every(isScalar)) return undefined;
  const texts = Object.entries(attributes).map(([name, values]) => [name, [values].flat().map(String)]);
  return { id: String(id), roles, attributes: Object.fromEntries(texts) };
}

function checkGrant(
  { report, reports = [], params = {}, user = {} }: Partial<Record<keyof EmbedGrant, unknown>>,
  createError: (fault: string) => Error,
): EmbedGrant {
  if (typeof report !== "string" || !isStringList(reports))
    throw createError("report must be a report's id, and reports a list of them");
  // Locking an optional parameter to a blank value would turn its filter off.
  if (!isRecord(params) || Object.values(params).some(isBlank))
    throw createError("params must be an object with a value for each name");
  const identity = parseUser(user);
  if (!identity) throw createError("user must be { id, roles, attributes }, with a list of roles and plain values");
  return { report, reports, params, user: identity };
}

function describeJwtError({ code, claim }: { code?: string; claim?: string }): string {
  if (code === "ERR_JWT_EXPIRED") return "it has expired";
  if (claim) return `its ${claim} claim is missing or wrong`;
  return "it is not signed by HS256 with this portal's secret";
}

export async function verifyEmbedToken(token: string, secret: string): Promise<EmbedGrant> {
  const createError = (fault: string) =>
    new GreenbarError(
      "unauthenticated",
      msg("embed.invalid-token", "The embed token is not valid: {fault}.", { fault }),
    );
  const { payload } = await jwtVerify(token, Buffer.from(secret), {
    algorithms: ["HS256"],
    requiredClaims: ["exp"],
  }).catch((error) => {
    throw createError(describeJwtError(error));
  });
  return checkGrant(payload as object, createError);
}
