// Rows from a spreadsheet, or from section 3 of a data sheet. No line is dropped without a word.

const CAS = /(?<![\d-])\d{2,7}-\d\d-\d(?![\d-])/;
const REGISTRY_NUMBERS = /(?<![\d-])(\d{3}-\d{3}(-\d\d)?-[\dX]|01-\d{10}-\d\d(-\w{4})?)(?![\d-])/g;
const NUMBER = String.raw`\d+(?:[.,]\d+)?`;
const UNIT = String.raw`(?:(?:wt|vol|mol)\.? ?%|% ?(?:\(?[wv]\/[wv]\)?)?|ppm|k?g|m?[lL]|lb|gal)`;
const AMOUNT = String.raw`(?:[<>≤≥~]=?\s*)?${NUMBER}(?: ?${UNIT})?(?:\s*(?:-|–|to)\s*(?:[<≤]=?\s*)?${NUMBER}(?: ?${UNIT})?)?|rest|balance|q\.?s\.?|ad 100`;
const IS_AMOUNT = new RegExp(`^(?:${AMOUNT})\\s*\\**$`, "i");
const LAST_AMOUNT = new RegExp(`^(.+?)[\\s:=,]+(${AMOUNT})\\s*\\**$`, "i");
const FIRST_AMOUNT = new RegExp(`^(${AMOUNT})(?=[\\s*]|$)`, "i");
const HEADING = /^(chemical |product |ingredient )?(name|ingredients?|components?|substances?|cas|total|section 3|bestandteil|composant)\b/i;

function cellsOf(line) {
  if (/[\t;|]/.test(line)) return line.split(line.includes("\t") ? "\t" : /[;|]/).map((cell) => cell.trim()).filter(Boolean);
  const cas = line.match(CAS);
  if (cas?.index) {
    const after = line.slice(cas.index + cas[0].length).replace(REGISTRY_NUMBERS, "").replace(/^[\s,)]+/, "");
    return [line.slice(0, cas.index).replace(/[\s,(]*(CAS[ #:.no]*)?$/i, ""), cas[0], after.match(FIRST_AMOUNT)?.[1] ?? ""];
  }
  return line.match(LAST_AMOUNT)?.slice(1) ?? [line];
}

export function readPaste(text) {
  const rows = [], notes = [];
  let heading = "";
  for (const line of text.split(/[\r\n]+/).map((each) => each.trim()).filter(Boolean)) {
    const cells = cellsOf(line), cas = cells.join(" ").match(CAS)?.[0];
    const found = cells.filter((cell) => IS_AMOUNT.test(cell));
    if (HEADING.test(line) && !cas && (!found.length || /^total/i.test(line))) {
      heading += ` ${line}`;
      notes.push(`Skipped: “${line.replaceAll("\t", " ")}”.`);
      continue;
    }
    const name = cells.find((cell) => /\p{L}/u.test(cell) && !found.includes(cell)) ?? cas ?? "";
    const unit = cells.find((cell) => new RegExp(`^${UNIT}$`).test(cell));
    // With several numbers it is not clear which is the amount, so the user must say.
    if (found.length > 1) notes.push(`${name} has several numbers (${found.join("; ")}). Type its amount.`);
    const amount = found.length === 1 ? [found[0], unit].filter(Boolean).join(" ") : "";
    rows.push({ name, amount, cas: name === cas ? undefined : cas });
  }
  if (heading.includes("%")) for (const row of rows) if (/\d$/.test(row.amount) && !/^ad/.test(row.amount)) row.amount += " %";
  const basis = /vol|v\/v/i.test(heading) ? "volume" : /wt|weight|w\/w|mass/i.test(heading) ? "mass" : undefined;
  return { rows, notes, basis };
}
