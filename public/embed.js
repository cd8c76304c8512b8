// Shows a Greenbar report in a frame that follows its height and keeps its token fresh. See docs/embedding.md.
(() => {
  const { origin } = new URL(document.currentScript.src);
  const RETRY = 5000;

  /** Half of the time that a token has left, in milliseconds. */
  function halfLife(token) {
    const { exp } = JSON.parse(atob(token.split(".")[1].replaceAll("-", "+").replaceAll("_", "/")));
    return Math.min(Math.max((exp * 1000 - Date.now()) / 2, 1000), 300_000);
  }

  async function embed(container, { report, token: source, params = {}, theme, title = "Report" }) {
    const fetchToken = async () => (typeof source === "function" ? source() : source);
    let token = await fetchToken();
    let timer;
    const url = new URL(`/embed/${encodeURIComponent(report)}`, origin);
    for (const [name, values] of Object.entries({ ...params, _theme: theme, _token: token })) {
      for (const value of [values ?? []].flat()) url.searchParams.append(name, value);
    }
    const frame = Object.assign(document.createElement("iframe"), { src: url, title });
    Object.assign(frame.style, { display: "block", width: "100%", border: "0" });
    const handOver = () => token && frame.contentWindow?.postMessage({ greenbarToken: token }, origin);

    // Each page in the frame reports its height as it loads, and is then given the latest token.
    const listen = (event) => {
      if (event.source !== frame.contentWindow || event.origin !== origin || !(event.data?.greenbarHeight >= 0)) return;
      frame.style.height = `${event.data.greenbarHeight}px`;
      handOver();
    };
    const renew = async () => {
      let wait = RETRY;
      try {
        token = await fetchToken();
        wait = halfLife(token);
        handOver();
      } catch (error) {
        console.error("Greenbar could not renew its token.", error);
      }
      if (frame.isConnected) timer = setTimeout(renew, wait);
    };
    addEventListener("message", listen);
    container.append(frame);
    if (typeof source === "function") timer = setTimeout(renew, halfLife(token));
    return {
      frame,
      remove() {
        clearTimeout(timer);
        removeEventListener("message", listen);
        frame.remove();
      },
    };
  }

  window.Greenbar = { embed };
})();
