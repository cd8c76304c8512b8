import { describe, expect, test } from "vitest";
import { readAhead } from "../../lib/data/read-ahead.ts";

describe("reading ahead", () => {
  test("a fetch that fails early is thrown after the batch before it", async () => {
    const events: string[] = [];
    async function* source() {
      yield [1, 2];
      events.push("fetch");
      throw new Error("lost");
    }
    const read = async () => {
      for await (const batch of readAhead(source(), 2)) events.push(batch.join());
    };
    await expect(read()).rejects.toThrow("lost");
    expect(events).toEqual(["fetch", "1,2"]);
  });

  test("a reader that stops closes the cursor", async () => {
    let closed = false;
    async function* source() {
      try {
        for (;;) yield [1, 2];
      } finally {
        closed = true;
      }
    }
    for await (const _batch of readAhead(source(), 2)) break;
    expect(closed).toBe(true);
  });
});
