import { buffer } from "node:stream/consumers";
import PostalMime from "postal-mime";
import { SMTPServer } from "smtp-server";

/** A real SMTP server on loopback. It refuses `bounce@`, and `hold` can make it keep a sender waiting for its answer. */
export async function startMailbox() {
  let server;
  const mailbox = {
    mails: [],
    port: 0,
    hold: async () => undefined,
    to: (pattern) => mailbox.mails.filter(({ recipient }) => pattern.test(recipient)),
    async start() {
      server = new SMTPServer({
        authOptional: true,
        disabledCommands: ["STARTTLS"],
        disableReverseLookup: true,
        closeTimeout: 1,
        onRcptTo: ({ address }, _, done) =>
          done(
            address.startsWith("bounce@")
              ? Object.assign(new Error("No such mailbox"), { responseCode: 550 })
              : undefined,
          ),
        async onData(stream, { envelope }, done) {
          const bytes = await buffer(stream).catch(() => undefined);
          if (!bytes) return;
          const mail = {
            ...(await PostalMime.parse(bytes)),
            recipient: envelope.rcptTo.map(({ address }) => address).join(),
          };
          mailbox.mails.push(mail);
          await mailbox.hold(mail);
          done();
        },
      });
      server.on("error", () => undefined);
      await new Promise((resolve) => server.listen(mailbox.port, "127.0.0.1", resolve));
      mailbox.port = server.server.address().port;
    },
    stop: () => new Promise((resolve) => server.close(resolve)),
  };
  await mailbox.start();
  return mailbox;
}
