// Files in and out of the page.

import { element } from "./form.js";

/** Downloads the blob, and answers a link to it for a browser that held the download back. */
export function download(blob, name) {
  const safe = name.replace(/[\\/:*?"<>|]+/g, "-");
  const link = element("a", { href: URL.createObjectURL(blob), download: safe }, safe);
  link.click();
  return link;
}

export function onFile(input, take) {
  input.addEventListener("change", () => {
    const [file] = input.files;
    input.value = ""; // so that the same file, once mended, can be chosen again
    if (file) take(file);
  });
}

export function onDrop(zone, take) {
  for (const name of ["dragover", "dragleave", "drop"]) {
    zone.addEventListener(name, (event) => {
      event.preventDefault();
      zone.classList.toggle("over", name === "dragover");
      if (name === "drop" && event.dataTransfer.files.length) take(event.dataTransfer.files[0]);
    });
  }
}
