// Runs before each test file. Files share a process, so that libraries load once, but each gets our own modules anew.
import { vi } from "vitest";

vi.resetModules();
