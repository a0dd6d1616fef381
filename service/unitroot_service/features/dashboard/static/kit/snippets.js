// A request as a program. An API key is read from the environment and never written out.

import { hasKey } from "./api.js";

const SERIES_FIELDS = ["series", "dates"];
const PYTHON_WORDS = new Map([[null, "None"], [true, "True"], [false, "False"]]);

// In ASCII, so that a name can neither upset a terminal nor reorder the text around it.
const escape = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
const jsonScalar = (value) => JSON.stringify(value).replace(/[^ -~]/g, escape);
const pythonScalar = (value) => PYTHON_WORDS.get(value) ?? jsonScalar(value);

const fieldsOf = (object) => Object.entries(object).filter(([, value]) => value !== undefined);

function literal(value, scalar) {
  if (value === null || typeof value !== "object") return scalar(value);
  if (Array.isArray(value)) return `[${value.map((item) => literal(item, scalar)).join(", ")}]`;
  return `{${fieldsOf(value).map(([name, item]) => `"${name}": ${literal(item, scalar)}`).join(", ")}}`;
}

// A field a line, with the options before the data.
function body(json, scalar, indent) {
  const fields = fieldsOf(json).sort(([one], [other]) => SERIES_FIELDS.indexOf(one) - SERIES_FIELDS.indexOf(other));
  return `{\n${fields.map(([name, value]) => `${indent}"${name}": ${literal(value, scalar)}`).join(",\n")}\n}`;
}

const address = (path) => new URL(path, document.baseURI).href;

// The shell expands nothing in a quoted here-document, and sets no limit to its length.
export function asCurl({ path, json }) {
  return [
    `curl '${address(path).replaceAll("'", "%27")}' \\`,
    ...(hasKey() ? ['  -H "X-API-Key: $API_KEY" \\'] : []),
    "  -H 'Content-Type: application/json' --data-binary @- <<'JSON'",
    body(json, jsonScalar, "  "),
    "JSON\n",
  ].join("\n");
}

export function asPython({ path, json }) {
  const key = hasKey() ? ', "X-API-Key": os.environ["API_KEY"].encode()' : "";
  return [
    "import json",
    ...(hasKey() ? ["import os"] : []),
    "from urllib.request import Request, urlopen",
    "",
    `url = ${jsonScalar(address(path))}`,
    `body = ${body(json, pythonScalar, "    ")}`,
    `headers = {"Content-Type": "application/json"${key}}`,
    "with urlopen(Request(url, json.dumps(body).encode(), headers)) as response:",
    "    result = json.load(response)",
    "print(json.dumps(result, indent=2))\n",
  ].join("\n");
}
