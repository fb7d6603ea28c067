import assert from "node:assert/strict";
import { after, before, test } from "node:test";
import {
  column, eventually, launchChromium, parameter, press, serve, shows, visit,
} from "./workbench.js";

let browser, toy, freeOrder;
before(async () => {
  browser = await launchChromium();
  toy = await serve("toy-pp");
  freeOrder = await serve("serbo-croatian");
});
after(() => Promise.all([browser?.close(), toy?.stop(), freeOrder?.stop()]));

function coverages(page) {
  return page.locator("tr[data-edge]").evaluateAll((rows) => rows.map((row) => row.dataset.coverage));
}

test("the chart is filtered by words, rule and use", async (t) => {
  const page = await visit(t, browser, toy, { view: "chart", sentence: "kim sees the dog on a hill" });
  const word = (name) => page.locator("thead").getByRole("button", { name, exact: true });
  await word("the").press("Enter");
  await press(page, "ArrowRight", "Enter");
  const covering = await coverages(page);
  assert.ok(covering.length > 1 && covering.every((coverage) => coverage.startsWith("11", 2)));
  await page.getByLabel("no others").check();
  assert.deepEqual(await coverages(page), ["0011000"]);
  const bar = await page.locator("td.bar").boundingBox();
  const [first, last] = [await word("the").boundingBox(), await word("dog").boundingBox()];
  assert.ok(Math.abs(bar.x - first.x) < 3);
  assert.ok(Math.abs(bar.x + bar.width - last.x - last.width) < 3);

  for (let step = 0; step < 3; step += 1) await page.goBack();
  await page.getByLabel("Made by").selectOption("head-specifier");
  await page.getByLabel("Edges").selectOption("unused");
  // "kim sees the dog" is a sentence, but the preposition attaches below the subject.
  await eventually(async () => assert.ok((await coverages(page)).includes("1111000")));
  for (const row of await page.locator("tr[data-edge]").allTextContents()) {
    assert.match(row, /head-specifier.*unused$/);
  }
});

test("a rule is tried on picked edges, and shows its clash", async (t) => {
  const page = await visit(t, browser, toy, { view: "chart", sentence: "kim sees he" });
  const edge = (coverage) => page.locator(`tr[data-coverage="${coverage}"] button`).last();
  await edge("010").press("Enter");
  await edge("001").press("Enter");
  await shows(page.locator(".daughters i"), ["sees", "he"]);
  await page.getByLabel("Rule", { exact: true }).selectOption("head-complement");
  await shows(page.locator(".verdict .kind"), ["clash"]);
  await shows(page.locator(".verdict .sources"), /nominative.*lexicon\.tdl:3/);
  await shows(page.locator(".verdict .sources"), /accusative.*words\.tdl:\d+/);

  const shared = await visit(t, browser, toy, new URL(page.url()).searchParams);
  await shows(shared.locator(".verdict .kind"), ["clash"]);
});

test("daughters are put in order until the rule applies", async (t) => {
  const page = await visit(t, browser, toy,
    { view: "chart", mode: "backbone", sentence: "the dog", try: "head-specifier" });
  for (const coverage of ["01", "10"]) {
    await page.locator(`tr[data-coverage="${coverage}"]`).last().click();
  }
  await shows(page.locator(".verdict .kind"), /\w/);
  await page.getByLabel(/Move edge \d+ up/).click();
  await shows(page.locator(".verdict"), ["The rule applies."]);
});

test("a sentence without a reading leads to its cause, and on to the definition", async (t) => {
  const page = await visit(t, browser, toy, { sentence: "kim sees he" });
  await column(page, "domains").getByRole("link", { name: "Ask why" }).click();
  for (const mode of ["domains", "backbone"]) {
    await shows(column(page, mode).locator(".misses > li"),
      /head-complement over \[sees\] \[he\].*clash.*CASE.*would give a parse/);
  }
  await column(page, "domains").getByRole("link", { name: "he", exact: true }).first().click();
  await shows(page.locator(".hierarchy h2"), ["he"]);
  await shows(page.locator(".parents a"), ["pronoun-or-name"]);
});

test("the expected constituent is marked word by word", async (t) => {
  const page = await visit(t, browser, toy, { view: "why", sentence: "woman the sees him" });
  await page.getByRole("button", { name: "woman" }).press("Enter");
  await press(page, "End", "Enter");
  assert.equal(await page.locator("#sentence").inputValue(), "[woman] the sees [him]");
  await press(page, "Enter", "Home", "ArrowRight", "Enter");
  assert.equal(await parameter(page, "sentence"), "[woman the] sees him");
  await page.locator(".column[aria-busy]").first().waitFor({ state: "detached" });
  await shows(column(page, "domains").locator(".misses > li").first(), /order.*specifier-first/);
  await press(page, "1");
  assert.equal(await parameter(page, "sentence"), "woman the sees him");
});

test("each order links to its parse", async (t) => {
  const sentence = "lepi mu je poklon Ivan dao";
  const page = await visit(t, browser, freeOrder, { view: "orders", sentence });
  await shows(page.locator(".orders li:has(.badge) a"), [sentence]);
  const orders = await page.locator(".orders a").allTextContents();
  assert.ok(orders.length > 1 && orders.every((order) => order.includes("mu je")));
  const other = page.locator(".orders li:not(:has(.badge)) a").first();
  const words = (await other.textContent()).split(" ");
  await other.press("Enter");
  await shows(page.locator(".tree .word"), words);
});

test("types are searched, and the hierarchy is walked", async (t) => {
  const page = await visit(t, browser, toy, { view: "types" });
  await shows(page.locator(".hierarchy h2"), ["*top*"]);
  await press(page, "/");
  await page.keyboard.type("transitive-w");
  await press(page, "Enter");
  await shows(page.locator(".matches a"), ["transitive-word"]);
  await shows(page.locator(".parents a"), ["word"]);
  await shows(page.locator(".children a"), /verb-word/);
  await shows(page.locator(".definition > p .place"), /words\.tdl:\d+/);
  await page.locator(".children").getByRole("link", { name: "verb-word" }).press("Enter");
  await shows(page.locator('.avm [data-path="CAT.HEAD"]'), /verb/);
  await page.goBack();
  await shows(page.locator(".hierarchy h2"), ["transitive-word"]);
});

test("the suite runs, with plots and with items that link to their parses", async (t) => {
  const page = await visit(t, browser, toy, { view: "suite" });
  await shows(page.locator(".run .note"), /Parses every item/);
  // The real run may end before the page has asked once.
  const midway =
    { state: "running", done: 3, total: 8, error: null, findings: [], plots: [], items: [] };
  await page.route("**/api/suite", (route) =>
    route.request().method() === "GET" ? route.fulfill({ json: midway }) : route.continue());
  await page.getByRole("button", { name: "Run the suite" }).press("Enter");
  await shows(page.locator(".run .note"), ["3 of 8"]);
  assert.equal(await page.locator("progress").evaluate((bar) => bar.position), 3 / 8);
  await page.unroute("**/api/suite");

  await shows(page.locator(".run .note"), /^\d+ items, all as expected\.$/);
  await shows(page.locator(".plots svg > title"), /Passive edges/);
  await shows(page.locator(".findings li"), /domains/);
  await shows(page.locator("tr", { hasText: "him sees kim" }).locator(".judgement"), ["*"]);
  await page.getByLabel("not as expected").check();
  await shows(page.locator(".items tr"), []);
  await page.goBack();
  await page.getByRole("link", { name: "kim feeds a dog on the hill", exact: true }).click();
  await shows(page.locator(".stepper span"), ["1 of 2", "1 of 2"]);
});
