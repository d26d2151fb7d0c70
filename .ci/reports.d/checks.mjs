// What must hold of a report that is open in a browser.
import assert from "node:assert/strict";

/** Opens a file, and returns the page with a list that gathers its script errors and its requests. */
export async function open(context, url) {
  const page = await context.newPage();
  const faults = [];
  page.on("pageerror", error => faults.push(`script error: ${error.stack}`));
  page.on("console", message => message.type() === "error" && faults.push(`console: ${message.text()}`));
  page.on("request", request => request.url() !== url && faults.push(`request: ${request.url()}`));
  await page.goto(url);
  await page.evaluate(() => new Promise(requestAnimationFrame));
  return { page, faults };
}

/** Runs in the page. Names each layer whose colour is nowhere inside the axes of its chart. */
function missingLayers(wantsBand) {
  const { charts } = JSON.parse(document.getElementById("data").textContent);
  const probe = document.createElement("canvas").getContext("2d", { willReadFrequently: true });
  const channels = name => {
    probe.clearRect(0, 0, 1, 1);
    probe.fillStyle = getComputedStyle(document.documentElement).getPropertyValue("--" + name);
    probe.fillRect(0, 0, 1, 1);
    return probe.getImageData(0, 0, 1, 1).data;
  };
  return [...document.querySelectorAll(".plot:not(details:not([open]) *)")].flatMap((holder, index) => {
    if (!holder.plot) return [`chart ${index}`];
    const { left, top, width, height } = holder.plot.bbox;
    const pixels = holder.plot.ctx.getImageData(left, top, width, height).data;
    const count = wanted => {
      let found = 0;
      for (let at = 0; at < pixels.length && found < 1000; at += 4) {
        if (pixels[at + 3] > 0 && wanted.every((value, channel) => Math.abs(pixels[at + channel] - value) < 8)) found++;
      }
      return found;
    };
    const chart = charts[holder.dataset.chart];
    const isMissing = ({ shape, colour }) => {
      if (shape === "band") return wantsBand && count(channels(colour)) < 1000;
      return count(channels(colour)) < (shape === "bounds" ? 1000 : 10);
    };
    const layers = [...chart.tables.flatMap(table => table.layers), ...chart.pavings];
    return layers.filter(isMissing).map(({ label }) => `${label} in chart ${index}`);
  });
}

export async function checkDrawn(page, { charts, band = false }) {
  const count = await page.locator(".plot canvas").count();
  assert.ok(count >= charts, `${count} charts, not ${charts}`);
  assert.deepEqual(await page.evaluate(missingLayers, band), [], "layers that were not drawn");
}

export async function checkText(page, { says }) {
  const text = await page.locator("body").innerText();
  says.forEach(words => assert.ok(text.includes(words), `the page does not show ${JSON.stringify(words)}`));
  assert.equal(await page.locator("script").count(), 2, "script elements");
  assert.equal(await page.locator("img").count(), 0, "images");
  assert.equal(await page.evaluate(() => window.injected), undefined);
}

/** Hovers over the first chart, drags across it, and double-clicks. */
export async function checkPointer(page, { at = {}, hover }) {
  const holder = page.locator(".plot").first();
  const area = holder.locator(".u-over");
  await area.scrollIntoViewIfNeeded();
  const { x, y, width, height } = await area.boundingBox();
  const [left, top] = await holder.evaluate(
    ({ plot }, places) => ["x", "y"].map(axis => (axis in places ? plot.valToPos(places[axis], axis) : null)), at);
  await page.mouse.move(x + (left ?? width / 2), y + (top ?? height / 2));
  assert.match(await holder.locator(".tip").innerText(), hover);

  const span = () => holder.evaluate(({ plot }) => plot.scales.x.max - plot.scales.x.min);
  const whole = await span();
  await page.mouse.move(x + 0.25 * width, y + 0.25 * height);
  await page.mouse.down();
  await page.mouse.move(x + 0.5 * width, y + 0.75 * height, { steps: 2 });
  await page.mouse.up();
  const share = (await span()) / whole;
  assert.ok(share > 0.2 && share < 0.3, `dragging over a quarter left ${share} of the axis`);
  await page.mouse.dblclick(x + width / 2, y + height / 2);
  assert.equal(await span(), whole, "the axis after a double click");
}

/** On a phone the page must not scroll sideways, and the text of a drawing must lie inside it. */
export async function checkPhone(page, { onPhone = [] }) {
  const width = 375;
  await page.setViewportSize({ width, height: 800 });
  await page.waitForFunction(most => document.documentElement.scrollWidth <= most, width, { timeout: 10000 });
  for (const name of onPhone) {
    const box = await page.locator("th", { hasText: name }).first().boundingBox();
    assert.ok(box && box.x + box.width <= width, `a phone does not show the column ${name}`);
  }
  const cut = await page.locator("svg text").evaluateAll(texts => texts
    .filter(text => text.getBoundingClientRect().right > text.ownerSVGElement.getBoundingClientRect().right)
    .map(text => text.textContent));
  assert.deepEqual(cut, [], "text that a drawing cuts off");
}

/** On a sheet of A4, nothing may be cut off at the side, and no chart may collapse. */
export async function checkPrint(page) {
  await page.emulateMedia({ media: "print" });
  await page.setViewportSize({ width: 688, height: 1000 });
  assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= 688), "the page is wider than the paper");
  const heights = await page.locator(".plot").evaluateAll(holders => holders.map(holder => holder.clientHeight));
  assert.ok(Math.min(...heights) > 80, `heights of the printed charts: ${heights}`);
}
