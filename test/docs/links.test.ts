// The links and pictures of the README and the manual, and the gallery's list of reports.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import MarkdownIt from "markdown-it";
import { expect, test } from "vitest";
import { ROOT } from "../support/folder.ts";

const markdown = new MarkdownIt({ html: true });

/** The anchor that GitHub gives a heading. */
function toAnchor(heading) {
  const text = heading.replace(/<[^>]+>|&\w+;/g, "").toLowerCase();
  return text.replace(/[^\p{L}\p{N} _-]/gu, "").replaceAll(" ", "-");
}

/** A page's anchors, and where its relative links and pictures lead, as paths from the repository's root. */
function readPage(page) {
  const html = markdown.render(readFileSync(join(ROOT, page), "utf8"));
  const anchors = Array.from(html.matchAll(/<h\d>(.*?)<\/h\d>/g), ([, heading]) => toAnchor(heading));
  const addresses = Array.from(html.matchAll(/<(?:a|img) [^>]*?(?:href|src)="([^"]*)"/g), ([, address]) => address);
  const links = addresses
    .filter((address) => !/^[a-z]+:/.test(address))
    .map((address) => {
      const [file, anchor] = decodeURI(address).split("#");
      return { address, anchor, path: file ? join(dirname(page), file) : page };
    });
  return { anchors, links };
}

const listDocs = (pattern) =>
  readdirSync(join(ROOT, "docs"), { recursive: true }).flatMap((name) => (pattern.test(name) ? `docs/${name}` : []));

const MANUAL = listDocs(/\.md$/);
const PAGES = new Map(["README.md", ...MANUAL].map((page) => [page, readPage(page)]));
const targetsOf = (page) => PAGES.get(page).links.map(({ path }) => path);

test("every relative link, anchor and picture leads somewhere", () => {
  const resolves = ({ path, anchor }) =>
    anchor ? PAGES.get(path)?.anchors.includes(anchor) : existsSync(join(ROOT, path));
  const broken = [...PAGES].flatMap(([page, { links }]) =>
    links.filter((link) => !resolves(link)).map(({ address }) => `${page}: ${address}`),
  );
  expect(broken).toEqual([]);
});

test("the README links to every page of the manual", () => {
  const linked = targetsOf("README.md");
  expect(MANUAL.filter((page) => !linked.includes(page))).toEqual([]);
});

test("every picture is shown on a page", () => {
  const shown = [...PAGES.keys()].flatMap(targetsOf);
  expect(listDocs(/\.png$/).filter((picture) => !shown.includes(picture))).toEqual([]);
});

test("the gallery has a picture of each demo report, and a link to its source", () => {
  const files = readdirSync(join(ROOT, "reports")).filter((name) => !name.startsWith("_"));
  const wanted = files.flatMap((file) => [`reports/${file}`, `docs/images/gallery/${file.replace(".ts", ".png")}`]);
  const linked = targetsOf("docs/gallery.md");
  expect(wanted.filter((path) => !linked.includes(path))).toEqual([]);
});
