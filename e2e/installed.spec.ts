// Installs the packed tarball outside the checkout, and uses it as a user would.
// The tests are imported into one spec so that they run in one worker, and share its install.
import { test } from "@playwright/test";
import { removeInstalls } from "./installed/installs.ts";
import "./installed/tutorial.ts";
import "./installed/commands.ts";
import "./installed/report-view.ts";
import "./installed/acceptance.ts";

test.afterAll(removeInstalls);
