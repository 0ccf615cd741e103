// The three views. The address names one, and its code is fetched when it is first shown.

import { $ } from "./form.js";

const MODULES = { select: "./select.js", quote: "./quote.js" };

export function showView() {
  const name = location.hash.slice(1);
  const current = Object.hasOwn(MODULES, name) ? name : "calculator";
  for (const link of document.querySelectorAll('nav [href^="#"]')) {
    const isCurrent = link.hash === `#${current}`;
    link.ariaCurrent = isCurrent ? "page" : null;
    $(`${link.hash}-view`).hidden = !isCurrent;
  }
  $("#view-error").textContent = "";
  if (current === "calculator") return;
  import(MODULES[current]).catch((error) => {
    $("#view-error").textContent = "This view could not be loaded. Reload the page.";
    throw error;
  });
}
