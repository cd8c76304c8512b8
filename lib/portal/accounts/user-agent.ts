// Names a session's browser and system, so that its user can tell it from their others.

/** The first match counts: Edge also claims to be Chrome, Chrome to be Safari, and Android to be Linux. */
const BROWSERS = {
  Edge: /Edg\w*\//,
  Opera: /OPR\//,
  Firefox: /Firefox|FxiOS/,
  Chrome: /Chrome|CriOS/,
  Safari: /Safari/,
};
const SYSTEMS = {
  Android: /Android/,
  iOS: /iPhone|iPad/,
  Windows: /Windows/,
  macOS: /Macintosh/,
  ChromeOS: /CrOS/,
  Linux: /Linux/,
};

/** Such as "Firefox · Windows". Any other client is named by the start of its header. */
export function describeUserAgent(header: string): string {
  const names = [BROWSERS, SYSTEMS].flatMap(
    (patterns) => Object.entries(patterns).find(([, pattern]) => pattern.test(header))?.[0] ?? [],
  );
  return names.join(" · ") || header.slice(0, 40) || "–";
}
