// Checks the rules of PDF/A-2, PDF/A-3 and PDF/UA-1 that joining chunks and writing tags can break. It reads with qpdf.
import { execFileSync, spawnSync } from "node:child_process";

export const isInstalled = (program) => !spawnSync(program, ["--version"]).error;

export const runProgram = (program, ...args) =>
  execFileSync(program, args, { encoding: "utf8", maxBuffer: 2 ** 28, stdio: "pipe" });

/** A file's objects in qpdf's JSON, where a reference is "1 0 R", a name "/Name" and a string "u:text". */
export function readObjects(path) {
  const [, objects] = JSON.parse(
    runProgram("qpdf", "--json", "--json-key=qpdf", "--json-stream-data=inline", path),
  ).qpdf;
  const get = (value) => {
    const object = typeof value === "string" && objects[`obj:${value}`];
    return object ? (object.stream?.dict ?? object.value) : value;
  };
  const read = (reference) => Buffer.from(objects[`obj:${reference}`].stream.data, "base64");
  const trailer = objects.trailer.value;
  const catalog = get(trailer["/Root"]);
  const listPages = (node) => get(node)["/Kids"]?.flatMap(listPages) ?? [node];
  return {
    get,
    read,
    trailer,
    catalog,
    pages: listPages(catalog["/Pages"]),
    all: Object.keys(objects).map((key) => get(key.slice("obj:".length))),
    xmp: String(read(catalog["/Metadata"])),
  };
}

const PAINTS = /(?:^|[\s\])>])(?:Tj|TJ|Do|sh|f\*?|B\*?|b\*?|S|s)$/;

/** The ids of a page's marked content. */
function readMarks(content, fault) {
  const open = [];
  const ids = [];
  const isMarking = (line) => /MCID|^\/Artifact/.test(line);
  for (const line of content.split("\n")) {
    if (/\b(BDC|BMC)$/.test(line)) {
      if (isMarking(line) && open.some(isMarking)) fault("tagged content and artifacts are nested");
      open.push(line);
      const id = /MCID (\d+)/.exec(line)?.[1];
      if (id) ids.push(Number(id));
    } else if (line === "EMC") {
      if (!open.pop()) fault("marked content ends twice");
    } else if (PAINTS.test(line) && !open.some(isMarking)) fault("content is neither tagged nor an artifact");
  }
  if (open.length > 0) fault("marked content does not end");
  return ids;
}

const ALLOWED_CHILDREN = {
  "/Table": /^(\/THead)?(\/TBody)+(\/TFoot)?$/,
  "/THead": /^(\/TR)+$/,
  "/TBody": /^(\/TR)+$/,
  "/TFoot": /^(\/TR)+$/,
  "/TR": /^(\/TH|\/TD)*$/,
  "/L": /^(\/LI)+$/,
  "/LI": /^(\/Lbl)?\/LBody$/,
};

function checkTable(table, get, fault) {
  const widths = table["/K"].flatMap((part) => {
    const rows = get(part)["/K"];
    const filled = rows.map(() => 0);
    for (const [index, row] of rows.entries()) {
      for (const cell of get(row)["/K"].map(get)) {
        const { "/ColSpan": columns = 1, "/RowSpan": rowSpan = 1, "/Scope": scope } = cell["/A"] ?? {};
        if (cell["/S"] === "/TH" && !scope) fault("a header cell has no scope");
        if (index + rowSpan > rows.length) fault("a cell spans rows that are not there");
        for (let below = 0; below < rowSpan; below++) filled[index + below] += columns;
      }
    }
    return filled;
  });
  if (new Set(widths).size > 1) fault(`a table has rows of ${[...new Set(widths)].join(" and ")} columns`);
}

/** Returns the tag of each mark and annotation, by "page id" and by reference. */
function walkTags({ get, catalog }, fault) {
  const owners = new Map();
  let lastLevel = 0;
  const visit = (reference, parent) => {
    const tag = get(reference);
    const type = tag["/S"];
    if (tag["/P"] !== parent) fault("a tag names another parent");
    if (type === "/Figure" && !tag["/Alt"]) fault("a figure has no alternative text");
    const level = Number(/^\/H(\d)/.exec(type)?.[1] ?? lastLevel);
    if (level > lastLevel + 1) fault("a heading skips a level");
    lastLevel = level;
    const children = tag["/K"].filter((kid) => typeof kid === "string");
    const types = children.map((child) => get(child)["/S"]).join("");
    if (ALLOWED_CHILDREN[type]?.test(types) === false) fault(`${type} holds ${types}`);
    if (type === "/Table") checkTable(tag, get, fault);
    for (const kid of tag["/K"]) {
      if (typeof kid === "string") visit(kid, reference);
      else {
        const key = kid["/Obj"] ?? `${tag["/Pg"]} ${kid}`;
        if (owners.has(key)) fault("content has two tags");
        owners.set(key, reference);
      }
    }
  };
  for (const top of get(catalog["/StructTreeRoot"])["/K"]) visit(top, catalog["/StructTreeRoot"]);
  return owners;
}

/** The rules on tags that a file breaks, each once. */
export function findTagFaults(file) {
  const { get, read, catalog, pages } = file;
  const faults = new Set();
  const fault = (text) => faults.add(text);
  if (!catalog["/MarkInfo"]?.["/Marked"]) fault("it is not marked as tagged");
  if (!catalog["/Lang"]) fault("it has no language");
  if (!catalog["/ViewerPreferences"]?.["/DisplayDocTitle"]) fault("it does not show its title");
  const owners = walkTags(file, fault);
  const numbers = get(catalog["/StructTreeRoot"])["/ParentTree"]["/Nums"];
  const parentOf = (key) => numbers[numbers.indexOf(key) + 1];
  for (const reference of pages) {
    const page = get(reference);
    const parents = get(parentOf(page["/StructParents"]));
    const ids = readMarks(read(page["/Contents"]).toString("latin1"), fault);
    if (ids.length !== parents.length) fault("a page's marks and its parent tree differ in number");
    for (const id of ids) {
      if (owners.get(`${reference} ${id}`) !== parents[id]) fault("the parent tree gives a mark another tag");
      owners.delete(`${reference} ${id}`);
    }
    for (const link of page["/Annots"] ?? []) {
      const { "/StructParent": key, "/Contents": description, "/F": flags } = get(link);
      if (parentOf(key) !== owners.get(link) || get(parentOf(key))["/S"] !== "/Link") fault("a link has no Link tag");
      if (!description?.slice(2).trim()) fault("a link has no description");
      if (flags !== 4) fault("a link does not print");
      if (page["/Tabs"] !== "/S") fault("a page with links has no tab order");
      owners.delete(link);
    }
  }
  if (owners.size > 0) fault("a tag's content is on no page");
  return [...faults];
}

const PROPERTIES = {
  "/Title": "dc:title",
  "/Author": "dc:creator",
  "/Subject": "dc:description",
  "/Keywords": "pdf:Keywords",
  "/Creator": "xmp:CreatorTool",
};

/** The text of an XMP property. */
export function readProperty({ xmp }, name) {
  return new RegExp(`<${name}>(.*?)</${name}>`, "s")
    .exec(xmp)?.[1]
    .replace(/<.*?>/g, "")
    .replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code))
    .replaceAll("&lt;", "<")
    .replaceAll("&gt;", ">")
    .replaceAll("&apos;", "'")
    .replaceAll("&amp;", "&");
}

/** The rules on metadata, colour, fonts and attachments that a file breaks, each once. */
export function findFileFaults(file) {
  const { get, trailer, catalog, all, pages } = file;
  const faults = new Set();
  const fault = (text) => faults.add(text);
  const info = get(trailer["/Info"]);
  for (const [key, property] of Object.entries(PROPERTIES))
    if (info[key]?.slice(2) !== readProperty(file, property)) fault(`${key} differs from ${property}`);
  const digits = (date = "") => date.replace(/\D/g, "").slice(0, 14);
  if (digits(info["/CreationDate"]) !== digits(readProperty(file, "xmp:CreateDate"))) fault("the dates differ");
  if (Number(readProperty(file, "xmpTPg:NPages")) !== pages.length) fault("the metadata has another count of pages");
  if (trailer["/ID"]?.length !== 2) fault("it has no id");
  if (readProperty(file, "pdfaid:part")) {
    const intents = get(catalog["/OutputIntents"] ?? []).map(get);
    if (intents.length !== 1 || get(intents[0]["/DestOutputProfile"])["/N"] !== 3) fault("it has no output intent");
  }
  const subsets = new Map();
  for (const object of all) {
    if (object?.["/Type"] === "/FontDescriptor") {
      const { "/FontName": name, "/FontFile2": trueType, "/FontFile3": program = trueType } = object;
      if (!program) fault(`${name} is not embedded`);
      if ((subsets.get(name) ?? program) !== program) fault(`two subsets are called ${name}`);
      subsets.set(name, program);
    }
    if (object?.["/Type"] === "/Font" && object["/Subtype"] === "/Type0" && !object["/ToUnicode"])
      fault("a font has no map to Unicode");
  }
  for (const reference of catalog["/Names"]?.["/EmbeddedFiles"]?.["/Names"].filter((_, index) => index % 2) ?? []) {
    const attachment = get(reference);
    for (const key of ["/F", "/UF", "/AFRelationship"]) if (!attachment[key]) fault(`an attachment has no ${key}`);
    if (!get(attachment["/EF"]["/F"])["/Subtype"]) fault("an attachment has no media type");
    if (!catalog["/AF"].includes(reference)) fault("an attachment is not associated with the document");
  }
  return [...faults];
}
