// The view and its series in the page's address, such as #view=one&series=sales.

// Beyond this many, the names would make an address too long to be of use.
const MOST_NAMED = 12;

// `view` is null in the address of a section, such as #jobs.
export function readAddress() {
  const fields = new URLSearchParams(location.hash.slice(1));
  return { view: fields.get("view"), ids: history.state?.ids ?? fields.getAll("series") };
}

export function writeAddress(view, ids, isNewEntry) {
  const named = ids.length > MOST_NAMED ? [] : ids;
  const hash = `#${new URLSearchParams([["view", view], ...named.map((id) => ["series", id])])}`;
  if (isNewEntry && hash !== location.hash) history.pushState({ ids }, "", hash);
  else history.replaceState({ ids }, "", hash);
}
