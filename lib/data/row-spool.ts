// Spools rows in a form that is several times quicker to write and to read than JSON: their texts end to end, and a list
// of their lengths.
import type { Hash } from "node:crypto";
import { deserialize, serialize } from "node:v8";
import type { RawRow } from "./fields.ts";
import { Spool } from "./spool.ts";

interface PackedRows {
  /** For each row, the number of its values and then the length of each. */
  readonly lengths: Int32Array;
  /** The values end to end. None reaches from one piece into the next. */
  readonly pieces: readonly string[];
}

const NULL_LENGTH = -1;
/** A value is read back as a slice, which keeps its whole piece in memory. So pieces are short, unless one value is long. */
const PIECE_CHARACTERS = 2048;

function pack(rows: readonly RawRow[]): PackedRows {
  const lengths = new Int32Array(rows.reduce((sum, row) => sum + 1 + row.length, 0));
  const pieces: string[] = [];
  let piece = "";
  let next = 0;
  for (const row of rows) {
    lengths[next++] = row.length;
    for (const text of row) {
      lengths[next++] = text?.length ?? NULL_LENGTH;
      if (!text) continue;
      if (piece && piece.length + text.length > PIECE_CHARACTERS) {
        pieces.push(piece);
        piece = "";
      }
      piece += text;
    }
  }
  pieces.push(piece);
  return { lengths, pieces };
}

function unpack({ lengths, pieces }: PackedRows): RawRow[] {
  const rows: RawRow[] = [];
  let pieceIndex = 0;
  let piece = pieces[0] as string;
  let offset = 0;
  let next = 0;
  while (next < lengths.length) {
    const row = new Array<string | null>(lengths[next++] as number);
    for (let column = 0; column < row.length; column++) {
      const length = lengths[next++] as number;
      if (length === NULL_LENGTH) {
        row[column] = null;
        continue;
      }
      if (offset + length > piece.length) {
        piece = pieces[++pieceIndex] as string;
        offset = 0;
      }
      row[column] = piece.slice(offset, offset + length);
      offset += length;
    }
    rows.push(row);
  }
  return rows;
}

/** `hash` is fed the rows as they are written. */
export function createRowSpool(hash?: Hash): Spool<RawRow> {
  return new Spool({
    encode(rows) {
      const packed = pack(rows);
      // V8 may serialize equal texts differently, so the hash is not fed its bytes.
      hash?.update(packed.lengths).update(packed.pieces.join(""));
      return serialize(packed);
    },
    decode: (block) => unpack(deserialize(block)),
  });
}
