// Works the editor's window by mouse and keyboard, for the tests and the screenshots.

/** Repeats `act` until `result` is visible, since a window that is still busy drops input. */
export async function until(result, act) {
  for (let attempt = 1; ; attempt++) {
    await act();
    try {
      return await result.first().waitFor({ timeout: 5000 });
    } catch (error) {
      if (attempt === 18) throw error;
    }
  }
}

export function workbench(page) {
  const input = page.locator(".quick-input-widget input");
  const choice = (text) => page.locator(".quick-input-list .monaco-list-row", { hasText: text });
  const pick = (text) => choice(text).first().click();
  const terminal = (text) => page.locator(".xterm-rows > div", { hasText: text });

  async function quickOpen(query, text) {
    await until(choice(text), async () => {
      await until(input, () => page.keyboard.press("F1"));
      await input.fill(query);
    });
    await pick(text);
  }

  return {
    choice,
    pick,
    command: (title) => quickOpen(`>${title}`, title),
    async openFile(name) {
      await quickOpen(name, name);
      await page
        .locator(`.monaco-editor.focused[data-uri$="/${name}"] .view-line`)
        .first()
        .waitFor();
    },
    /** A word in the text of the first editor. */
    word: (text) =>
      page.locator(".editor-instance .view-line").getByText(text, { exact: true }).first(),
    row: (label) =>
      page.locator(".sidebar .monaco-list-row", { has: page.getByText(label, { exact: true }) }),
    status: (id) => page.locator(`[id="moclens.moclens.${id}"]`),
    notification: (text) => page.locator(".notification-toast", { hasText: text }),
    terminal,
    /** Ctrl-clicks near the end of a terminal's line, until that has the result. */
    followTerminalLink: (text, result) =>
      until(result, async () => {
        const { x, y, width, height } = await terminal(text)
          .first()
          .locator("span")
          .last()
          .boundingBox();
        await page.mouse.move(x, y - height);
        await page.mouse.move(x + width - 20, y + height / 2);
        // The terminal asks for links when the pointer comes to a line.
        await page
          .locator(".xterm-cursor-pointer")
          .waitFor({ timeout: 2000 })
          .catch(() => {});
        await page.keyboard.down("ControlOrMeta");
        await page.mouse.down();
        await page.mouse.up();
        await page.keyboard.up("ControlOrMeta");
      }),
    showTree: () => page.locator(".activitybar").getByRole("tab", { name: "Moc Lens" }).click(),
  };
}
