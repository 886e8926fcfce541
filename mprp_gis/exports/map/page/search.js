// Finding a site by its id, or by anything in its own fields.

const MOST_MATCHES = 8;

/** Neither case nor accents matter. */
const folded = (words) =>
  words
    .normalize("NFD")
    .replace(/[\u0300-\u036f]/g, "")
    .toLowerCase();

/** The id as typed comes first, then ids that begin so, then sites with the words in any field. */
function matchingSites(words) {
  const wanted = folded(words);
  const rankOf = (site) => {
    site.key ??= folded([site.site_id, ...ownFields(site).map(([, value]) => value)].join("\n"));
    if (site.site_id === words) return 0;
    if (site.key.startsWith(wanted)) return 1;
    return site.key.includes(wanted) ? 2 : null;
  };
  const ranks = groupBy(plan.sites, rankOf);
  return [0, 1, 2].flatMap((rank) => ranks.get(rank) ?? []).slice(0, MOST_MATCHES);
}

function matchRow(site, onclick) {
  const name = element(
    "span",
    {},
    typed(site.site_id),
    " ",
    element("span.quiet", {}, typed(site.label)),
  );
  return element(
    "button.match",
    { onclick },
    element("span.what", {}, name, element("small", {}, outcomeOf(site))),
  );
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
    const rows = words ? matchingSites(words).map((site) => matchRow(site, () => pick(site))) : [];
    fill(list, rows.length ? rows : [element("p.quiet", {}, "No site matches.")]).hidden = !words;
  };
  input.onkeydown = ({ key }) => key === "Enter" && list.querySelector("button")?.click();
  document.addEventListener("click", ({ target }) => {
    if (!byId("finder").contains(target)) list.hidden = true;
  });
}
