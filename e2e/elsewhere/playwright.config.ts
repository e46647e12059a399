import { defineConfig } from "@playwright/test";
import { servedInChromium } from "../chromium.js";

const { webServer, ...served } = servedInChromium(8392);

export default defineConfig({ ...served, outputDir: "../../test-results", timeout: 600_000, expect: { timeout: 30_000 } });
