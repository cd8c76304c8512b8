import { createHash } from "node:crypto";
import fc from "fast-check";
import { expect, test } from "vitest";
import { createRowSpool } from "../../lib/data/row-spool.ts";

function spooled(rows, hash?) {
  const spool = createRowSpool(hash);
  for (const row of rows) spool.push(row);
  spool.flush();
  return spool;
}

const digestOf = (rows) => {
  const hash = createHash("sha1");
  spooled(rows, hash);
  return hash.digest("hex");
};

test("spooled rows read back as they were written", () => {
  const long = fc.integer({ min: 1000, max: 5000 }).map((length) => "é".repeat(length));
  const text = fc.oneof(fc.constantFrom("", null, "null", "\0", "\ud800", "😀"), fc.string({ unit: "binary" }), long);
  const readsBack = fc.property(fc.array(fc.array(text)), (rows) => {
    expect([...spooled(rows)]).toEqual(rows);
  });
  fc.assert(readsBack, { seed: 1, numRuns: 200 });
});

test("the hash tells apart rows whose texts are the same end to end", () => {
  const blocks = [[["ab", "c"]], [["a", "bc"]], [["ab"], ["c"]], [["abc", ""]], [["abc", null]]];
  expect(new Set(blocks.map(digestOf)).size).toBe(blocks.length);
});

test("the hash is the same however V8 holds a text", () => {
  const slicedFromWide = "a text that is long enough to be a slice 😀".slice(0, 20);
  expect(digestOf([[slicedFromWide]])).toBe(digestOf([["a text that is long "]]));
});
