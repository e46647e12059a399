import { defineConfig } from "@playwright/test";
import { servedInChromium } from "./chromium.js";

export default defineConfig({
  ...servedInChromium(8391),
  testIgnore: "elsewhere/**",
  workers: 2,
  timeout: 60_000,
  expect: { timeout: 20_000 },
});
