// Runs the cases in the current folder, where .ci/reports has installed Playwright.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { CASES } from "./cases.mjs";
import { checkDrawn, checkPhone, checkPointer, checkPrint, checkText, open } from "./checks.mjs";

const MOST_BYTES = 5e6;
const { chromium } = createRequire(resolve("package.json"))("playwright-core");

function write(name, { files, run }) {
  const report = resolve(`${name}.html`);
  rmSync(report, { force: true });
  mkdirSync(name, { recursive: true });
  Object.entries(files()).forEach(([file, text]) => writeFileSync(resolve(name, file), text));
  execFileSync(process.env.COSTATE, [...run, "--report", `../${name}.html`], { cwd: name, stdio: ["ignore", "ignore", "pipe"] });
  return report;
}

async function check(context, name, expected) {
  const report = write(name, expected);
  const { size } = statSync(report);
  assert.ok(size < MOST_BYTES, `${size} bytes`);
  const { page, faults } = await open(context, pathToFileURL(report).href);
  assert.deepEqual(faults, []);
  await page.screenshot({ path: `${name}.png`, fullPage: true });
  await page.pdf({ path: `${name}.pdf`, format: "A4" });
  await checkDrawn(page, expected);
  await checkText(page, expected);
  await checkPointer(page, expected);
  await checkPrint(page);
  await page.emulateMedia({ media: "screen" });
  await checkPhone(page, expected);
  await page.screenshot({ path: `${name}-phone.png`, fullPage: true });
  assert.deepEqual(faults, []);
  await page.close();
  return size;
}

/** A page that is spoilt on purpose must be found out, or passing would mean nothing. */
async function checkTheChecks(context, name) {
  const unguarded = readFileSync(`${name}.html`, "utf8").replace(/<meta http-equiv[^>]*>/, "");
  writeFileSync("spoilt.html", unguarded.replace("</body>", `<img src="absent.png"><script>onload = () => {
    document.querySelector(".plot").plot.ctx.clearRect(0, 0, 1e4, 1e4);
    absent();
  }</script>`));
  const { page, faults } = await open(context, pathToFileURL("spoilt.html").href);
  assert.match(faults.join("\n"), /request: .*absent\.png/);
  assert.match(faults.join("\n"), /script error/);
  await assert.rejects(checkDrawn(page, CASES[name]), /not drawn/);
  await assert.rejects(checkText(page, CASES[name]), /script elements/);
}

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(CASES);
names.forEach(name => assert.ok(name in CASES, `there is no case ${name}; choose among ${Object.keys(CASES)}`));
const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM,
  // Chromium does not start as root with its sandbox.
  chromiumSandbox: process.getuid?.() !== 0,
  args: ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync"],
});
try {
  // The reader's zone and language must not change what a report shows.
  const context = await browser.newContext({
    viewport: { width: 1000, height: 900 },
    offline: true,
    timezoneId: "America/Denver",
    locale: "de-DE",
  });
  for (const name of names) {
    try {
      console.log(`ok   ${name}: ${Math.round((await check(context, name, CASES[name])) / 1000)} kB`);
    } catch (failure) {
      console.log(`FAIL ${name}: ${failure.message}`);
      process.exitCode = 1;
    }
  }
  if (!process.exitCode) await checkTheChecks(context, names[0]);
} finally {
  await browser.close();
}
