// Calls to /v1, with the API key if the service asks for one.

const KEY = "valvesizer.key";
const keyForm = document.querySelector("#key-form");

export class Problem extends Error {
  constructor(detail, pointer = "", code = "") {
    super(detail);
    this.pointer = pointer;
    this.code = code;
  }
}

export const hasKey = () => Boolean(sessionStorage.getItem(KEY));

export function onKey(retry) {
  keyForm.addEventListener("submit", (event) => {
    event.preventDefault();
    // A header can hold only printable ASCII, and so can a key.
    sessionStorage.setItem(KEY, document.querySelector("#api-key").value.replace(/[^!-~]/g, ""));
    retry();
  });
}

/** Answers the response, or throws a Problem. A body that is not a file or a form is sent as JSON. */
export async function call(path, body) {
  const isJson = body !== undefined && !(body instanceof Blob || body instanceof FormData);
  const headers = isJson ? { "Content-Type": "application/json" } : {};
  if (hasKey()) headers["X-API-Key"] = sessionStorage.getItem(KEY);
  const options = { method: body ? "POST" : "GET", headers, body: isJson ? JSON.stringify(body) : body };
  const response = await fetch(`v1/${path}`, options).catch(() => {
    const orFile = body && !isJson ? ", or the file has changed since it was chosen" : "";
    throw new Problem(`The service cannot be reached${orFile}. Try again.`);
  });
  keyForm.hidden = response.status !== 401;
  document.querySelector("#key-error").textContent = hasKey() ? "That key was refused." : "";
  if (response.ok) return response;
  const problem = await response.json().catch(() => ({}));
  const detail = response.status === 401 ? "Enter the API key at the top of the page." : problem.detail;
  throw new Problem(detail ?? `The service answered ${response.status}.`, problem.errors?.[0]?.pointer, problem.code);
}

export const ask = async (path, body) => (await call(path, body)).json();

export function asCurl(path, body) {
  const quoted = (text) => `'${text.replaceAll("'", "'\\''")}'`;
  return [
    `curl ${quoted(new URL(`v1/${path}`, location.href).href)}`,
    "-H 'Content-Type: application/json'",
    ...(hasKey() ? ['-H "X-API-Key: $API_KEY"'] : []),
    `-d ${quoted(JSON.stringify(body, null, 2))}`,
  ].join(" \\\n  ");
}
