// Sends mail through the SMTP server that `SMTP_URL` names.
import { createHash } from "node:crypto";
import { createTransport } from "nodemailer-current";
import { forbiddenError } from "../define/access.ts";
import { GreenbarError } from "../errors/greenbar-error.ts";
import { msg } from "../errors/message.ts";
import type { LoadedProject } from "../project/load-project.ts";
import type { InlinePicture } from "../render/mail/pictures.ts";
import { explainMailFailure } from "./mail-failure.ts";

export interface Mail {
  /** The same for each try, so that a mailbox can drop a second copy. */
  readonly id: string;
  readonly to: string;
  readonly subject: string;
  readonly paragraphs: readonly (string | undefined)[];
  /** A whole document that says the same as the paragraphs. */
  readonly html?: string;
  /** Those that the HTML shows. */
  readonly pictures?: readonly InlinePicture[];
  readonly attachment?: { readonly fileName: string; readonly contentType: string; readonly content: Buffer };
}

export class Mailer {
  readonly isConfigured: boolean;
  readonly #url: string;
  readonly #from: string;
  readonly #host: string;
  /** The made-up email of an OpenID Connect user has one of these as its domain. */
  readonly #providerIds: readonly string[];
  #transport: ReturnType<typeof createTransport> | undefined;

  constructor({ env, url, mailFrom, providers }: LoadedProject) {
    this.#providerIds = Object.keys(providers);
    this.#url = env.SMTP_URL?.trim() ?? "";
    this.isConfigured = this.#url !== "";
    this.#host = url ? new URL(url).hostname : "localhost";
    this.#from = mailFrom ?? `greenbar@${this.#host}`;
    const isValidUrl = /^smtps?:\/\//.test(this.#url) && URL.canParse(this.#url);
    if (this.isConfigured && !isValidUrl)
      throw new GreenbarError(
        "invalid-project",
        msg("mail.invalid-url", "SMTP_URL should look like smtp://user:password@host:587, or start with smtps://."),
      );
  }

  requireConfigured(): void {
    if (!this.isConfigured)
      throw new GreenbarError(
        "invalid-project",
        msg("mail.not-set-up", "No mail can be sent until an administrator sets SMTP_URL."),
      );
  }

  /** Throws a MailDelay if another try may work, and a GreenbarError if this mail was refused for good. */
  async send({ id, to, subject, paragraphs, html, pictures = [], attachment }: Mail): Promise<void> {
    this.requireConfigured();
    if (this.#providerIds.some((provider) => to.toLowerCase().endsWith(`@${provider.toLowerCase()}`)))
      throw forbiddenError(
        msg("mail.unverified-address", "This address only stands in for a user without a verified email."),
      );
    // The pool would send a mail again when its connection closes, although the server may have taken it.
    this.#transport ??= createTransport({
      url: this.#url,
      pool: true,
      maxRequeues: 0,
      connectionTimeout: 20_000,
      socketTimeout: 120_000,
    });
    const inline = pictures.map(({ contentId, fileName, contentType, base64 }) => ({
      cid: contentId,
      filename: fileName,
      contentType,
      content: Buffer.from(base64, "base64"),
    }));
    const files = attachment
      ? [{ filename: attachment.fileName, contentType: attachment.contentType, content: attachment.content }]
      : [];
    try {
      await this.#transport.sendMail({
        from: this.#from,
        to: { name: "", address: to },
        subject,
        text: paragraphs.filter(Boolean).join("\n\n"),
        html,
        messageId: `<${createHash("sha256").update(id).digest("hex").slice(0, 32)}@${this.#host}>`,
        headers: { "auto-submitted": "auto-generated" },
        attachments: [...inline, ...files],
        disableFileAccess: true,
        disableUrlAccess: true,
      });
    } catch (cause) {
      throw explainMailFailure(cause, this.#from);
    }
  }

  close(): void {
    this.#transport?.close();
  }
}
