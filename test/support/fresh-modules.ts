// Runs before each test file. Files share a process, but each gets the modules of `test/support` anew, with their clean-ups.
import { vi } from "vitest";

vi.resetModules();
