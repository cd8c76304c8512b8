// Makes the demo's assets/letterhead.pdf from the Typst file beside it.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { NodeCompiler } from "@myriaddreamin/typst-ts-node-compiler";

const assets = join(import.meta.dirname, "../assets");
const fontBlobs = ["400Regular", "600SemiBold"].map((weight) =>
  readFileSync(new URL(import.meta.resolve(`@expo-google-fonts/inter/${weight}/Inter_${weight}.ttf`))),
);
const compiler = NodeCompiler.create({ workspace: assets, fontArgs: [{ fontBlobs }] });
writeFileSync(join(assets, "letterhead.pdf"), compiler.pdf({ mainFilePath: join(assets, "letterhead.typ") }));
