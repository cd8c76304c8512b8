// The portal database's tables for accounts, sessions, sign-in attempts, the audit and each user's own data.
import {
  bigint,
  boolean,
  index,
  integer,
  jsonb,
  pgSchema,
  primaryKey,
  text,
  timestamp,
  uuid,
} from "drizzle-orm/pg-core";

/** The portal database. After a change here, `npx drizzle-kit generate` writes the migration into drizzle/. */
export const greenbar = pgSchema("greenbar");

export const instant = (name: string) => timestamp(name, { withTimezone: true });

export const accounts = greenbar.table("account", {
  id: uuid("id").primaryKey().defaultRandom(),
  /** In lower case. */
  email: text("email").notNull().unique(),
  /**
   * Whether an OpenID Connect provider vouched for the email at the last sign-in. Null for other accounts, and for
   * those that have not signed in since this column was added.
   */
  emailVerified: boolean("email_verified"),
  passwordHash: text("password_hash"),
  /** The issuer and subject of an OpenID Connect account. */
  subject: text("subject").unique(),
  roles: text("roles").array().notNull(),
  attributes: jsonb("attributes").$type<Record<string, string[]>>().notNull(),
  disabled: boolean("disabled").notNull().default(false),
  /** A demo account works only in the demo. */
  demo: boolean("demo").notNull().default(false),
  /** Whether an administrator requires a second factor of this user, whatever holds for the others. */
  secondFactorRequired: boolean("second_factor_required").notNull().default(false),
  /** Incrementing it ends all of the account's sessions, and voids its one-time tokens. */
  epoch: integer("epoch").notNull().default(0),
  createdAt: instant("created_at").notNull().defaultNow(),
  /** Null leaves the choice to the browser, or to each report. */
  locale: text("locale"),
  timeZone: text("time_zone"),
  theme: text("theme").$type<"light" | "dark">(),
});

/** The column that ties a row to its account, and deletes it with the account. */
export const accountIdColumn = () =>
  uuid("account_id")
    .notNull()
    .references(() => accounts.id, { onDelete: "cascade" });

export const apiTokens = greenbar.table("api_token", {
  id: uuid("id").primaryKey().defaultRandom(),
  accountId: accountIdColumn(),
  name: text("name").notNull(),
  hash: text("hash").notNull().unique(),
  expiresAt: instant("expires_at"),
  createdAt: instant("created_at").notNull().defaultNow(),
});

export const sessions = greenbar.table(
  "session",
  {
    id: uuid("id").primaryKey().defaultRandom(),
    accountId: accountIdColumn(),
    /** The account's epoch when its credentials were checked. The session is over once the two differ. */
    epoch: integer("epoch").notNull(),
    address: text("address").notNull(),
    userAgent: text("user_agent").notNull(),
    createdAt: instant("created_at").notNull().defaultNow(),
    expiresAt: instant("expires_at").notNull(),
  },
  (table) => [index("session_account").on(table.accountId)],
);

/** The secrets of invitations, of links that reset a password, and of sign-ins that wait for a second factor. */
export const oneTimeTokens = greenbar.table(
  "one_time_token",
  {
    hash: text("hash").primaryKey(),
    accountId: accountIdColumn(),
    purpose: text("purpose").$type<"invitation" | "reset" | "challenge">().notNull(),
    /** The account's epoch when it was issued. The token is void once the two differ. */
    epoch: integer("epoch").notNull(),
    createdAt: instant("created_at").notNull().defaultNow(),
    expiresAt: instant("expires_at").notNull(),
  },
  (table) => [index("one_time_token_account").on(table.accountId)],
);

/** An account's authenticator app. */
export const secondFactors = greenbar.table("second_factor", {
  accountId: accountIdColumn().primaryKey(),
  /** Encrypted with a key that is derived from `GREENBAR_SECRET`. */
  secret: text("secret").notNull(),
  /** The 30-second step of the last code that was accepted. Only a later one is accepted next. */
  lastStep: bigint("last_step", { mode: "number" }).notNull(),
  /** Of the recovery codes that have not been used. */
  recoveryHashes: text("recovery_hashes").array().notNull(),
  createdAt: instant("created_at").notNull().defaultNow(),
});

/** The rules for all accounts that an administrator has turned on. */
export const accountPolicies = greenbar.table("account_policy", {
  name: text("name").$type<"second-factor-required">().primaryKey(),
});

/** Tells which secrets the portal last ran with, without holding them. */
export const secretFingerprints = greenbar.table("secret_fingerprint", {
  name: text("name").primaryKey(),
  fingerprint: text("fingerprint").notNull(),
});

export const setupLinks = greenbar.table("setup_link", {
  hash: text("hash").primaryKey(),
  expiresAt: instant("expires_at").notNull(),
});

/** Wrong passwords for an email, from all addresses that its owner has not signed in from. */
export const signInAttempts = greenbar.table("sign_in_attempt", {
  email: text("email").primaryKey(),
  count: integer("count").notNull(),
  since: instant("since").notNull().defaultNow(),
  /** When an administrator or a new password last lifted the lock. */
  unlockedAt: instant("unlocked_at"),
});

/** Wrong passwords for an email from one network address. */
export const addressAttempts = greenbar.table(
  "address_attempt",
  {
    address: text("address").notNull(),
    email: text("email").notNull(),
    count: integer("count").notNull(),
    since: instant("since").notNull().defaultNow(),
  },
  (table) => [primaryKey({ columns: [table.address, table.email] })],
);

/** The network addresses from which an account's right password has come. */
export const knownAddresses = greenbar.table(
  "known_address",
  {
    accountId: accountIdColumn(),
    address: text("address").notNull(),
    usedAt: instant("used_at").notNull().defaultNow(),
  },
  (table) => [primaryKey({ columns: [table.accountId, table.address] })],
);

export const auditEvents = greenbar.table(
  "audit_event",
  {
    id: bigint("id", { mode: "number" }).primaryKey().generatedAlwaysAsIdentity(),
    at: instant("at").notNull().defaultNow(),
    actor: text("actor").notNull(),
    action: text("action").notNull(),
    /** A report's id, or an account's email. */
    subject: text("subject").notNull(),
    detail: text("detail").notNull(),
    rows: bigint("rows", { mode: "number" }),
  },
  (table) => [index("audit_event_at").on(table.at)],
);

export const favourites = greenbar.table(
  "favourite",
  { accountId: accountIdColumn(), report: text("report").notNull() },
  (table) => [primaryKey({ columns: [table.accountId, table.report] })],
);

/** The last run of each report by each user. */
export const recentRuns = greenbar.table(
  "recent_run",
  {
    accountId: accountIdColumn(),
    report: text("report").notNull(),
    query: text("query").notNull(),
    at: instant("at").notNull().defaultNow(),
  },
  (table) => [primaryKey({ columns: [table.accountId, table.report] })],
);

export const savedParameters = greenbar.table(
  "saved_parameters",
  {
    accountId: accountIdColumn(),
    report: text("report").notNull(),
    name: text("name").notNull(),
    /** As in a report's address. Relative dates stay relative. */
    query: text("query").notNull(),
  },
  (table) => [primaryKey({ columns: [table.accountId, table.report, table.name] })],
);
