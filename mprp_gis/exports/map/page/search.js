// Finding a site by its id, its street, or anything in its own fields.

const MOST_MATCHES = 8;

/** Neither case nor accents matter. */
const folded = (words) =>
  words
    .normalize("NFD")
    .replace(/[\u0300-\u036f]/g, "")
    .toLowerCase();

function searchedTexts(site) {
  const values = ownFields(site).map(([, value]) => value);
  return [site.site_id, site.label, ...values, site.visits[0]?.street ?? ""];
}

/** The id as typed comes first, then ids and fields that begin so, then the rest. */
function matchingSites(words) {
  const wanted = folded(words);
  const rankOf = (site) => {
    site.key ??= folded(searchedTexts(site).join("\n"));
    if (site.site_id === words) return 0;
    if (site.key.startsWith(wanted)) return 1;
    if (site.key.includes(`\n${wanted}`)) return 2;
    return site.key.includes(wanted) ? 3 : null;
  };
  const ranks = groupBy(plan.sites, rankOf);
  return [0, 1, 2, 3].flatMap((rank) => ranks.get(rank) ?? []).slice(0, MOST_MATCHES);
}

/** Beside its id, a match shows its name, or else the field in which the words were found. */
function matchRow(site, words, onclick) {
  const holdsWords = (value) => folded(value).includes(folded(words));
  const field = ownFields(site).find(([, value]) => holdsWords(value));
  const isEvident = !field || holdsWords(`${site.site_id} ${site.label}`);
  const hint = element("span.quiet", {}, typed(isEvident ? site.label : field.join(": ")));
  const name = element("span", {}, typed(site.site_id), " ", hint);
  const outcome = element("small", {}, outcomeOf(site));
  return element("button.match", { onclick }, element("span.what", {}, name, outcome));
}

function addSearch() {
  const [input, list] = [byId("search"), byId("matches")];
  const pick = (site) => {
    list.hidden = true;
    input.blur();
    goToSite(site);
  };
  input.oninput = input.onfocus = () => {
    const words = input.value.trim();
    const rows = words
      ? matchingSites(words).map((site) => matchRow(site, words, () => pick(site)))
      : [];
    fill(list, rows.length ? rows : [element("p.quiet", {}, "No site matches.")]).hidden = !words;
  };
  input.onkeydown = ({ key }) => key === "Enter" && list.querySelector("button")?.click();
  document.addEventListener("click", ({ target }) => {
    if (!byId("finder").contains(target)) list.hidden = true;
  });
}
