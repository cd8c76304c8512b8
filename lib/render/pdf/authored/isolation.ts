// The environment that keeps Typst from the network, and from the packages and fonts of the machine.
import { join } from "node:path";
import { PACKAGE_ROOT } from "../../../paths/package-root.ts";

/** Hidden, so that it is not copied into a new demo project with the other assets. */
const FONT_CONFIG = join(PACKAGE_ROOT, "assets/.no-fonts.conf");
/** Nothing can be below a file. */
const NOWHERE = join(FONT_CONFIG, "none");

export const ISOLATION: Readonly<Record<string, string>> = {
  // Typst has no switch against downloads, and a template can compute a package's name. Nothing can listen on port 0.
  HTTPS_PROXY: "http://127.0.0.1:0",
  HOME: NOWHERE,
  XDG_DATA_HOME: NOWHERE,
  XDG_CACHE_HOME: NOWHERE,
  FONTCONFIG_FILE: FONT_CONFIG,
};
