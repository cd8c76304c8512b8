"use client";

import { type ReactElement, useRef, useState } from "react";
import { previewEmbed } from "./actions.ts";

function Snippet({ title, code }: { title: string; code: string }): ReactElement {
  const [copied, setCopied] = useState(false);
  return (
    <section>
      <div className="heading">
        <h3>{title}</h3>
        <button
          type="button"
          className="button"
          onClick={() => navigator.clipboard.writeText(code).then(() => setCopied(true))}
        >
          {copied ? "Copied" : "Copy"}
        </button>
      </div>
      <pre>{code}</pre>
    </section>
  );
}

export function EmbedDialog({ id, query }: { id: string; query: string }): ReactElement {
  const dialog = useRef<HTMLDialogElement>(null);
  const [preview, setPreview] = useState<Awaited<ReturnType<typeof previewEmbed>>>();
  const open = async () => {
    setPreview(await previewEmbed(id));
    dialog.current?.showModal();
  };
  const report = JSON.stringify(id);
  const server = `import { signEmbedToken } from "greenbar";

const token = await signEmbedToken({
  report: ${report},
  user: { id: viewer.id, roles: [], attributes: {} },
  params: {}, // those that the viewer may not change
});`;
  const page = `<div id="report"></div>
<script src="${preview?.origin}/embed.js"></script>
<script>
  Greenbar.embed(document.querySelector("#report"), {
    report: ${report},
    token: () => fetch("/your/token/route").then((response) => response.text()),
  });
</script>`;
  return (
    <>
      <button type="button" className="button" onClick={open}>
        Embed
      </button>
      <dialog ref={dialog} aria-labelledby="embed-title" onClose={() => setPreview(undefined)}>
        <form method="dialog" className="heading">
          <h2 id="embed-title">Embed this report</h2>
          <button type="submit" className="button">
            Close
          </button>
        </form>
        {preview && (
          <>
            <p className="lead">
              {preview.allowed.length > 0
                ? `It can be framed by ${preview.allowed.join(", ")}.`
                : "No site can frame it yet. Add yours to embedOrigins in greenbar.config.ts."}
            </p>
            <iframe
              title="Preview"
              src={`/embed/${encodeURIComponent(id)}?${query}${query && "&"}_token=${preview.token}`}
            />
            <Snippet title="On your server" code={server} />
            <Snippet title="In your page" code={page} />
          </>
        )}
      </dialog>
    </>
  );
}
