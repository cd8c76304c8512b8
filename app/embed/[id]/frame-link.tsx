"use client";

import { useEffect } from "react";

/**
 * The frame's side of embed.js. It reports its height, and takes fresh tokens. A token is put into a link or the form
 * only as that is used, so nothing is reloaded and nothing typed is lost. Only allowed origins can be the parent.
 */
export function FrameLink({ refused }: { refused: boolean }): null {
  useEffect(() => {
    let token: string | undefined;
    const renewed = (address: string) => {
      const url = new URL(address, location.href);
      if (token && url.origin === location.origin && url.searchParams.has("_token"))
        url.searchParams.set("_token", token);
      return url.href;
    };
    const ended = new AbortController();
    const options = { capture: true, signal: ended.signal };
    addEventListener(
      "message",
      ({ source, data }) => {
        if (source !== parent || typeof data?.greenbarToken !== "string") return;
        token = data.greenbarToken;
        if (refused && renewed(location.href) !== location.href) location.replace(renewed(location.href));
      },
      options,
    );
    for (const type of ["pointerdown", "click"]) {
      addEventListener(
        type,
        ({ target }) => {
          const link = (target as Element).closest?.("a[href]");
          link?.setAttribute("href", renewed(link.getAttribute("href") ?? ""));
        },
        options,
      );
    }
    addEventListener(
      "submit",
      ({ target }) => {
        const field = (target as HTMLFormElement).elements.namedItem("_token");
        if (token && field instanceof HTMLInputElement) field.value = token;
      },
      options,
    );
    const observer = new ResizeObserver(() =>
      parent.postMessage({ greenbarHeight: Math.ceil(document.body.getBoundingClientRect().height) }, "*"),
    );
    observer.observe(document.body);
    return () => {
      ended.abort();
      observer.disconnect();
    };
  });
  return null;
}
