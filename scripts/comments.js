// Checks that an editor has a comment to show for each export of the package, and for each option, method and property that
// can be reached from one. It reads the declaration files, as a user's editor does, since a comment can be lost on the way there.
import { readFileSync, rmSync } from "node:fs";
import { join, relative } from "node:path";
import { SyntaxKind } from "typescript/ast";
import { API, ModuleKind, ModuleResolutionKind, SymbolFlags } from "typescript/sync";
import { root, run } from "./steps.js";

const OUT = join(root, "dist/declarations");

/** Users pass these on without looking inside. */
const TOKENS = ["BandSpec", "Drill", "Element", "Message", "Param", "Svg", "Variable"];
/** These exist for the compiler alone. */
const HELPER_TYPES = ["InputOfKind", "Select", "Shape"];
const OPAQUE = new Set([...TOKENS, ...HELPER_TYPES]);

/** Drizzle keeps what only the compiler needs under `_`, and each class has a `prototype`. */
const COMPILER_ONLY = new Set(["_", "prototype"]);

const BUILDERS = new Set(["ReportBuilder", "PackBuilder"]);

const isOurs = ({ path }) => path.toLowerCase().startsWith(OUT.replaceAll("\\", "/").toLowerCase());
const isForeign = ({ declarations }) => declarations.length > 0 && !declarations.some(isOurs);

class CommentChecker {
  /** One message for each declaration, however many ways lead to it. */
  faults = new Map();
  #checker;
  #seen = new Set();

  constructor(checker) {
    this.#checker = checker;
  }

  checkModule(file) {
    const checker = this.#checker;
    for (const exported of checker.getExportsOfModule(checker.getSymbolOfSourceFile(file))) {
      const symbol = exported.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
      this.#checkComment(symbol, exported.name);
      if (symbol.flags & SymbolFlags.Value) this.#visit(checker.getTypeOfSymbol(symbol), exported.name);
      if (symbol.flags & SymbolFlags.Type) this.#visit(checker.getDeclaredTypeOfSymbol(symbol), exported.name);
    }
  }

  #isNew(key) {
    if (this.#seen.has(key)) return false;
    this.#seen.add(key);
    return true;
  }

  #checkComment(symbol, path) {
    const [declaration] = symbol.declarations;
    const key = declaration ? `${declaration.path} ${declaration.index}` : path;
    if (!this.#isNew(key)) return;
    const file = declaration ? relative(OUT, declaration.path) : "a mapped type";
    const fault = (message) => this.faults.set(key, `${file}: ${path} ${message}`);
    const comment = this.#checker.getDocumentationCommentOfSymbol(symbol);
    const overloads = symbol.declarations.filter(({ kind }) => kind === SyntaxKind.MethodSignature);
    if (comment === "") fault("has no comment.");
    else if (comment.startsWith("Default"))
      fault("has a comment that starts with its default. Say what it does first.");
    else if (overloads.some((overload) => !overload.resolve().jsDoc?.length)) fault("has an overload with no comment.");
  }

  /** The types that a type is made of, apart from its members. */
  #listParts(type) {
    // A union's origin still names the unions that it was made of, as `Element | null` does.
    const origin = type.isUnionType() && type.getOrigin();
    if (origin) return [origin];
    if (type.isUnionType() || type.isIntersectionType()) return type.getTypes();
    if (type.isConditionalType()) return [type.getTrueType(), type.getFalseType()];
    if (type.isIndexedAccessType()) return [type.getObjectType()];
    if (type.isSubstitutionType()) return [type.getBaseType()];
    if (type.isTypeParameter()) return [type.getConstraint()];
    if (type.isMappedType()) return [type.getTemplateType()];
    return [];
  }

  #visit(type, path) {
    if (!type || !this.#isNew(type.id)) return;
    const symbol = type.getSymbol();
    if (OPAQUE.has(symbol?.name) || OPAQUE.has(type.getAliasSymbol()?.name)) return;
    // A builder, or a mapped type of ours, can hold ever new instances of itself. One instance stands for all.
    const canRecur = BUILDERS.has(symbol?.name) || (type.isMappedType() && !isForeign(symbol));
    if (canRecur && !this.#isNew(symbol)) return;
    for (const part of this.#listParts(type)) this.#visit(part, path);
    if (!type.isObjectType()) return;

    // `Pick`, `Record` and Valibot's inferred types are declared elsewhere, but have our members.
    const isLibraryType = !type.isMappedType() && (!symbol || isForeign(symbol));
    if (!isLibraryType) this.#visitMembers(type, path);
    else if (type.isTypeReference()) for (const item of this.#checker.getTypeArguments(type)) this.#visit(item, path);
  }

  #visitMembers(type, path) {
    const checker = this.#checker;
    for (const property of type.getProperties()) {
      if (isForeign(property) || COMPILER_ONLY.has(property.name)) continue;
      this.#checkComment(property, `${path}.${property.name}`);
      this.#visit(checker.getTypeOfSymbol(property), `${path}.${property.name}`);
    }
    for (const { valueType } of type.getIndexInfos()) this.#visit(valueType, `${path}[…]`);
    for (const signature of [...type.getCallSignatures(), ...type.getConstructSignatures()]) {
      for (const parameter of signature.getParameters())
        this.#visit(checker.getTypeOfSymbol(parameter), `${path}(${parameter.name})`);
      this.#visit(signature.getReturnType(), `${path}()`);
    }
  }
}

function emitDeclarations() {
  rmSync(OUT, { recursive: true, force: true });
  const flags = ["--emitDeclarationOnly", "--noCheck", "--outDir", OUT];
  run(process.execPath, ["node_modules/typescript/bin/tsc", "-p", "tsconfig.build.json", ...flags]);
}

function listEntryPoints() {
  const { exports } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  return Object.values(exports).flatMap(({ types }) => (types ? join(OUT, relative("dist/lib", types)) : []));
}

emitDeclarations();
const api = new API({ cwd: root });
try {
  const entryPoints = listEntryPoints();
  const options = {
    strict: true,
    module: ModuleKind.ESNext,
    moduleResolution: ModuleResolutionKind.Bundler,
    types: ["node"],
  };
  const comments = new CommentChecker(api.createProgram(entryPoints, options).getProject().checker);
  for (const file of entryPoints) comments.checkModule(file);
  for (const fault of comments.faults.values()) console.error(fault);
  process.exitCode = Number(comments.faults.size > 0);
} finally {
  api.close();
  rmSync(OUT, { recursive: true, force: true });
}
