// Loads pdf.js without the stand-ins that its build for Node puts in place of built-in functions. They would make every
// later test in the process slower, and Greenbar would not be tested on the functions that it runs on.
const { push } = Array.prototype;
const { parse } = JSON;

export const { getDocument, OPS } = await import("pdfjs-dist/legacy/build/pdf.mjs");
// pdf.js would load this with the first document, and it brings the same stand-ins.
await import("pdfjs-dist/legacy/build/pdf.worker.mjs");

Array.prototype.push = push;
JSON.parse = parse;
